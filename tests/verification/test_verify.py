import json
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import commutant
from commutant import CheckError
from commutant.operators.ring import Operator
from commutant.reading.inputs import Notation, read_operator
from commutant.verification import graded
from support import ROOT, altered

pytestmark = pytest.mark.shared_cache


@cache
def stored(*case):
    if len(case) == 1:
        return commutant.centralizer(case[0], factor=case != LINE, cache=False).to_dict()
    return commutant.run(*case, cache=False).to_dict()


def test_the_papers_cases_hold_with_no_solver(cli, tmp_path, monkeypatch):
    (tmp_path / "r.json").write_text(cli("run", ROOT / "workflows" / "paper.toml", "--json").out)
    for name in ("MSOLVE", "SINGULAR"):
        monkeypatch.setenv(f"COMMUTANT_{name}", "absent")
    done = cli("verify", "r.json")
    assert done.status == 0
    assert "Proved exactly" in done.out and "Not proved: that no component is missing" in done.out


@pytest.mark.slow
@pytest.mark.parametrize(
    "case", [("hyperbolic", 4, 6), ("elliptic", 5, 6), ("rational", 6, 4)], ids=str
)
def test_curves_fields_and_strata_hold(case):
    assert "holds" in commutant.verify(stored(*case))


RATIONAL, ELLIPTIC, CURVES = ("rational", 3, 7), ("elliptic", 3, 4), ("hyperbolic", 4, 6)
COMPLEX, CUSP, LINE = ("hyperbolic", 5, 3), ("D^2 - 2/x^2",), ("D^5 - 20*wp(x,0,1)*D^3 + D",)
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
        (CURVES, "components/0/centralizer/complete", False, "complete"),
        (CURVES, "components/0/centralizer/proof", [], "proof"),
        (CURVES, "components/0/field/minimal_polynomial", "alpha**2 - 5", "does not satisfy"),
        (TYPED, "basis/0/flag", {"2": "1"}, "flag"),
        (TYPED, "spectral_curve/plane", "G1**3 - L**4", "does not hold"),
        (TYPED, "spectral_curve/arithmetic_genus", 3, "genus"),
        (TYPED, "right_factor/0", "G1/L", "does not divide"),
        (RATIONAL, "level", 6, "has the level 6"),
        (RATIONAL, LAST + "equations", ["2*a3 + 24", "a2 + a3 + 30"], "twice"),
        (RATIONAL, LAST + "equations", ["a2**2 + 48*a2", "a3 - 48"], "do not have 1 zeros"),
        (RATIONAL, LAST + "conditions", ["a2 + 48"], "has a parameter"),
        (RATIONAL, LAST + "excluded", [["a2 + 48", "a3 - 48"]], "not a part"),
        (RATIONAL, LAST + "numerical", [{"a2": "-48"}], "numerical"),
        (RATIONAL, LAST + "centralizer/undecided", ["G2"], "undecided"),
        (RATIONAL, "not_covered", [["a2"]], "not_covered"),
        (RATIONAL, "constants", ["k"], "names"),
        (ELLIPTIC, LAST + "conditions", ["g2*g3"], "factors"),
        (ELLIPTIC, "components/0/excluded", [["a2 + 6", "a3", "g2"]], "not lower|not a part"),
        (ELLIPTIC, LAST + "excluded", [["a2 + 15", "2*a3 + 15", "g2", "g3"]], "not lower"),
        (COMPLEX, LAST + "numerical/0/alpha", "1.5*I", "numerical"),
        (CUSP, "spectral_curve/plane", "(G1**2 - L**3)**2", "not irreducible"),
        (CUSP, "spectral_curve/plane", "(G1**2 - L**3)*(G1 + 1)", "not irreducible"),
        (CUSP, "spectral_curve/plane", "(G1**2 - L**3)*L", "not irreducible"),
        (CUSP, "spectral_curve/ideal", [], "ideal"),
        (CUSP, "spectral_curve/ideal", ["L*G1**2 - L**4"], "ideal"),
        (CUSP, "constants", ["k"], "constants"),
        (CUSP, "field", {"generator": "c", "minimal_polynomial": "c**2 - 1"}, "not irreducible"),
        (CUSP, "extension", "eta_prime(x) - 1", "zero test"),
        (TYPED, "undecided", ["G2"], "undecided"),
        (LINE, "relations", [], "is missing"),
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


def test_a_rational_point_with_a_larger_field_is_rejected():
    field = {"generator": "alpha", "minimal_polynomial": "alpha**5 - 2"}
    for case in (RATIONAL, ELLIPTIC):
        with pytest.raises(CheckError, match=r"smaller field|zeros"):
            commutant.verify(
                altered(altered(stored(*case), LAST + "field", field), LAST + "degree", 5)
            )


def test_a_component_inside_another_is_rejected():
    line = commutant.run(ansatz="D^2 + a/x^2 + b", level=3).to_dict()
    point = commutant.run(ansatz="D^2 + a/x^2 + b + b/x", level=3).to_dict()
    with pytest.raises(CheckError, match="component 2 lies inside another"):
        commutant.verify({**line, "components": line["components"] + point["components"]})


@pytest.mark.parametrize("text", ["(cos(x)^2*D)^2 - 2/tan(x)^2", "(sin(x)^2*D)^2 - 2*tan(x)^2"])
def test_the_root_of_the_leading_coefficient_keeps_its_sign(text):
    assert commutant.verify(stored(text)).startswith("Proved")


@pytest.mark.parametrize("case", [ELLIPTIC, CURVES, COMPLEX], ids=str)
def test_the_centralizer_of_a_component_is_verified_alone(case):
    for component in commutant.load(stored(*case)).components:
        assert commutant.verify(component.centralizer).startswith("Proved")
        assert commutant.load(json.loads(component.centralizer.to_json())) == component.centralizer
    assert commutant.verify(stored(*RATIONAL)["components"][0]["centralizer"]).startswith("Proved")


def test_several_files_are_all_checked(cli, tmp_path):
    documents = {"a": stored(*CUSP), "b": altered(stored(*CUSP), "rank", 2), "c": stored(*RATIONAL)}
    for name, document in documents.items():
        (tmp_path / name).write_text(json.dumps(document))
    done = cli("verify", *documents)
    assert (done.status, done.out.count("Proved exactly")) == (1, 2)
    assert done.err.startswith("commutant: b: false claim")
    assert commutant.verify("a", "c").count("Proved exactly") == 2


def test_a_key_that_is_not_known_is_named():
    assert "`genus`" in commutant.verify(altered(stored(*RATIONAL), LAST + "genus", 3))


def paths(value, start=()):
    """Every value below the top, with its path."""
    items = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, item in items:
        yield (*start, key), item
        yield from paths(item, (*start, key))


def alterations(value):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1]
    if isinstance(value, str):
        return [f"{value} + 1", f"({value})*({value} + 2) + 3"]
    if isinstance(value, list):
        return [value[1:], value + value[-1:]] if value else [["a2"], [["a2"]]]
    return [{}] if value else [{"1": "1"}]


@pytest.mark.slow
@given(st.sampled_from([RATIONAL, ELLIPTIC, ("rational", 4, 6), COMPLEX, TYPED, CUSP]), st.data())
@settings(max_examples=300)
def test_an_altered_claim_is_rejected_or_named(case, data):
    path, value = data.draw(st.sampled_from(list(paths(stored(*case)))))
    wrong = data.draw(st.sampled_from(alterations(value)))
    try:
        report = commutant.verify(altered(stored(*case), "/".join(map(str, path)), wrong))
    except (CheckError, commutant.InputError):
        return
    key = [step for step in path if isinstance(step, str)][-1]
    assert f"`{key}`" in report, (path, wrong)


@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize("lower", [(-3, 3), (-3, 0), (3, -3), (-6, 12), (0, 0)], ids=str)
def test_the_checks_on_operators_that_scale_agree_with_products(lower, power):
    first, second = (
        read_operator(text, Notation()).text.read()[0]
        for text in (f"(D^2 - 2/x^2)^{power}", "D^3 + ({})/x^2*D + ({})/x^3".format(*lower))
    )
    second = Operator(first.field.convert(second.symbol))
    assert graded.scales(first) and graded.scales(second)
    p, q = graded.indicial(first), graded.indicial(second)
    assert graded.commute(p, q) == first.commutes_with(second) == (lower == (-3, 3))


def test_a_basis_that_scales_must_commute():
    record = stored("D^2 - 2/x^2")
    for false in ("4/x**3", "3/x**2", "3", "3/x"):
        with pytest.raises(CheckError, match="G1 does not commute"):
            commutant.verify(altered(record, "basis/0/coefficients/0", false))
