import copy
import json
from functools import cache

import pytest

import commutant
from commutant import CheckError
from support import ROOT


@cache
def stored(*case):
    if len(case) == 1:
        return commutant.centralizer(case[0], factor=True, cache=False).to_dict()
    return commutant.run(*case, cache=False).to_dict()


def test_the_papers_cases_hold_with_no_solver(cli, tmp_path, monkeypatch):
    (tmp_path / "r.json").write_text(cli("run", ROOT / "workflows" / "paper.toml", "--json").out)
    for name in ("MSOLVE", "SINGULAR"):
        monkeypatch.setenv(f"COMMUTANT_{name}", "absent")
    done = cli("verify", "r.json")
    assert done.status == 0
    assert "Proved exactly" in done.out and "Not proved: that no component is missing" in done.out


@pytest.mark.parametrize(
    "case", [("hyperbolic", 4, 6), ("elliptic", 5, 6), ("rational", 6, 4)], ids=str
)
def test_curves_fields_and_strata_hold(case):
    assert "holds" in commutant.verify(stored(*case))


def altered(document, path, value):
    document = place = copy.deepcopy(document)
    *steps, last = [int(step) if step.lstrip("-").isdigit() else step for step in path.split("/")]
    for step in steps:
        place = place[step]
    place[last] = value
    return document


RATIONAL, ELLIPTIC, CURVES = ("rational", 3, 7), ("elliptic", 3, 4), ("hyperbolic", 4, 6)
TYPED = ("D^3 + 6/cosh(x)^2*D",)
LAST = "components/-1/"


@pytest.mark.parametrize(
    ("case", "path", "value", "claim"),
    [
        (RATIONAL, "level", 8, "level is not 8"),
        (RATIONAL, "n", 4, "order 4"),
        (RATIONAL, "family", "hyperbolic", "not that of the family"),
        (RATIONAL, LAST + "point/a2", "-47", "component 5: the point does not satisfy"),
        (RATIONAL, LAST + "equations", ["a2 + 48"], "equations is missing"),
        (RATIONAL, LAST + "equations", ["a2 + 18", "a3 + 12"], "twice"),
        (RATIONAL, LAST + "dimension", 1, "dimension"),
        (RATIONAL, LAST + "degree", 2, "degree"),
        (RATIONAL, LAST + "centralizer/operator/0", "49/x**3", "not the ansatz"),
        (RATIONAL, LAST + "centralizer/basis/0/coefficients/0", "1/x**7", "G1 does not commute"),
        (RATIONAL, LAST + "centralizer/basis/0/coefficients/0", "1", "G1 is not what its flag"),
        (RATIONAL, LAST + "centralizer/basis/0/coefficients/0", "1/0", "divides by zero"),
        (RATIONAL, LAST + "centralizer/basis/0/coefficients/0", "exit(1)", "not supported"),
        (RATIONAL, LAST + "centralizer/basis/1/order", 11, "does not have order 11"),
        (RATIONAL, LAST + "centralizer/orders", [7, 11], "orders are"),
        (RATIONAL, LAST + "centralizer/rank", 3, "rank"),
        (RATIONAL, LAST + "centralizer/relations", ["G2 - G1**2 + L"], "does not hold"),
        (RATIONAL, LAST + "centralizer/relations", ["0"], "does not hold"),
        (RATIONAL, LAST + "centralizer/relations", [], "G2 is missing"),
        (ELLIPTIC, LAST + "conditions", [], "conditions is missing"),
        (ELLIPTIC, LAST + "point/g2", "g2", "does not satisfy"),
        (ELLIPTIC, LAST + "degenerate", True, "degenerate"),
        (CURVES, "components/0/centralizer/complete", True, "complete"),
        (CURVES, "components/0/field/minimal_polynomial", "alpha**2 - 5", "does not satisfy"),
        (TYPED, "basis/0/flag", {"2": "1"}, "flag"),
        (TYPED, "spectral_curve/plane", "G1**3 - L**4", "does not hold"),
        (TYPED, "spectral_curve/arithmetic_genus", 3, "genus"),
        (TYPED, "right_factor/0", "G1/L", "does not divide"),
    ],
)
def test_a_false_claim_is_named(case, path, value, claim):
    with pytest.raises(CheckError, match=claim):
        commutant.verify(altered(stored(*case), path, value))


def test_a_missed_order_is_found(cli, tmp_path):
    """L·G1 commutes, and has a flag too; but it is not the least in its class."""
    record = stored("D^2 - 2/x^2")
    product = commutant.Operator(record["operator"]) * commutant.Operator(
        record["basis"][0]["coefficients"]
    )
    element = {"order": 5, "flag": {}, "coefficients": [str(c) for c in product.coefficients]}
    false = {**record, "level": 5, "orders": [5], "searched_to": 5, "basis": [element]}
    nothing = {**record, "level": None, "orders": [], "basis": [], "rank": 2, "complete": False}
    for document in (false, nothing):
        (tmp_path / "r.json").write_text(
            json.dumps({**document, "spectral_curve": None, "right_factor": None})
        )
        done = cli("verify", "r.json")
        assert (done.status, "order 3 was missed" in done.err) == (1, True)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        '{"schema": 1}',
        '{"schema": 2, "basis": []}',
        '{"schema": 1, "basis": 3}',
        "[" * 9999,
    ],
    ids=range(6),
)
def test_what_is_no_result_is_refused(cli, tmp_path, text):
    (tmp_path / "r.json").write_text(text)
    assert cli("verify", "r.json").status == 2


def test_an_unfinished_result_is_not_verified():
    with pytest.raises(CheckError, match="not finished"):
        commutant.verify(commutant.run(*RATIONAL, until="solve"))
