import json
import random
import re
from functools import cache

import pytest

import commutant
from commutant import CheckError, InputError, SolverError, TimeLimitError
from commutant.completeness import verdict
from commutant.completeness.verdict import check_complete
from commutant.records.documents import from_dict

pytestmark = pytest.mark.shared_cache

TRIGONOMETRIC = "D^4 + a/cos(x)^2*D^2 + b*diff(1/cos(x)^2, x)*D + c*diff(1/cos(x)^2, x, 2)"
SOLVED = ("D^3 + a/x^2*D + b/x^3", 7)
"""It needs the solver."""
CASES = {
    ("rational", 5, 6): "certain",
    ("rational", 4, 6): "certain",
    ("rational", 6, 3): "certain",
    ("hyperbolic", 5, 3): "certain",
    ("hyperbolic", 5, 6): "certain",
    ("hyperbolic", 4, 6): "certain",
    ("hyperbolic", 6, 4): "probable",
    ("trigonometric", 3, 7): "certain",
    ("elliptic", 5, 6): "certain",
    ("elliptic", 4, 6): "certain",
    ("elliptic-monic", 3, 4): "certain",
    SOLVED: "probable",
    (TRIGONOMETRIC, 6): "probable",
    ("Dz^3 + (x + a/cosh(z)^2)*Dz", 4): "certain",
    ("(D^2 + x^3)^2 + a*x", 6): "certain",
    ("b*D^2 + a/(c*x + 1)^2", 3): "certain",
    ("D^2 + a/(x - p)^2 + b/x^2", 5): "certain",
    ("(x^(2/3)*D)^2 + a/x^(2/3)", 3): "certain",
    ("D^2 + a*sech(k*x)^2 + b*sech(m*x)^2", 3): "certain",
    ("D^2 + a*sech(pi*x)^2 + (b - pi)*(b^2 - 2)*sech(pi*x)", 3): "probable",
    ("D^2 + a/x^2 + b/(x - 1)^2 + d/(x - c)^2", 5, "c^2 - c + 1 = 0"): "certain",
}


@cache
def stored(*case):
    if "D" not in case[0]:
        return commutant.run(*case, cache=False).to_dict()
    ansatz, level, *where = case
    return commutant.run(ansatz=ansatz, level=level, where=where, cache=False).to_dict()


def without(keys, k):
    return {**keys, "components": keys["components"][:k] + keys["components"][k + 1 :]}


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_true_result_passes_and_a_deleted_component_is_noticed(case):
    keys = stored(*case)
    assert f"This is {CASES[case]}" in check_complete(from_dict(keys))
    count = len(keys["components"])
    for k in random.Random(21).sample(range(count), min(count, 2)):
        with pytest.raises(CheckError, match=r"misses a component.*This is certain"):
            check_complete(from_dict(without(keys, k)))


@pytest.mark.parametrize("case", [("elliptic", 3, 4), ("hyperbolic", 3, 7)], ids=str)
@pytest.mark.parametrize("family", [None, "typed"])
def test_both_routes_notice_each_component_also_on_special_curves(case, family):
    keys = stored(*case) | ({"family": family} if family else {})
    assert "no component is missing" in check_complete(from_dict(keys))
    for k in range(len(keys["components"])):
        with pytest.raises(CheckError, match="misses a component"):
            check_complete(from_dict(without(keys, k)))


@pytest.mark.parametrize(
    ("case", "operator"),
    [
        (("rational", 3, 4), "D^3 + ({a2})/x^2*D + ({a3})/x^3"),
        (SOLVED, "D^3 + ({a})/x^2*D + ({b})/x^3"),
        (("Dz^3 + (x + a/cosh(z)^2)*Dz", 4), "Dz^3 + (({x}) + ({a})/cosh(z)^2)*Dz"),
    ],
    ids=str,
)
def test_the_operator_that_is_named_has_the_level(case, operator):
    with pytest.raises(CheckError) as caught:
        commutant.verify(without(stored(*case), 0), complete=True)
    values = dict(re.findall(r"(\w+) = ([-\d/]+)", str(caught.value)))
    found = commutant.centralizer(operator.format(**values), cache=False)
    assert found.level == stored(*case)["level"]


def test_an_empty_result_is_confirmed_only_where_it_is_true():
    assert "This is certain" in commutant.verify(stored("hyperbolic", 3, 5), complete=True)
    with pytest.raises(CheckError, match="misses a component"):
        commutant.verify(stored("hyperbolic", 3, 5) | {"level": 4}, complete=True)


def test_what_a_file_calls_not_covered_is_not_taken_on_trust():
    keys = stored("D^2 + a*sech(k*x)^2", 3) | {"components": []}
    keys["not_covered"] = [["k"], ["a - 2*k**2"]]
    with pytest.raises(CheckError, match="misses a component"):
        check_complete(from_dict(keys))


def test_an_unlucky_prime_raises_no_alarm(monkeypatch):
    """Modulo 10007 the last term vanishes, and more operators have the level."""
    result = from_dict(stored(SOLVED[0] + " + 10007*c/x^4", 7) | {"components": []})
    listed = (
        c.replace(equations=(*c.equations, "c")) for c in from_dict(stored(*SOLVED)).components
    )
    primes = iter([10007, 10009])
    monkeypatch.setattr(verdict, "_random_prime", lambda _: next(primes))
    assert "modulo the prime 10009" in check_complete(result.replace(components=tuple(listed)))


def test_the_command_names_the_operator_and_plain_verify_does_not(cli, tmp_path):
    (tmp_path / "whole").write_text(json.dumps(stored("rational", 3, 4)))
    (tmp_path / "short").write_text(json.dumps(without(stored("rational", 3, 4), 0)))
    assert cli("verify", "short").status == 0
    done = cli("verify", "short", "whole", "--complete", "--timeout", 600)
    assert done.status == 1 and done.err.startswith("commutant: short: rational (3, 4) misses")
    assert "no component is missing. This is certain" in done.out
    assert "Not proved: that no component is missing" not in done.out


def test_out_of_time_it_is_not_checked_and_the_other_cases_are(cli, tmp_path, fake_solver):
    results = {"schema": 1, "results": [stored(*SOLVED), stored("rational", 3, 4)]}
    (tmp_path / "r.json").write_text(json.dumps(results))
    fake_solver("Singular", "exec sleep 600")
    done = cli("verify", "r.json", "--complete", "--timeout", 0.01)
    assert done.status == 1 and "not checked, because time ran out" in done.err
    assert "rational (3, 4): every claim holds" in done.out
    assert "Not proved: that no component is missing" in done.out
    with pytest.raises(TimeLimitError, match="not checked"):
        commutant.verify(stored(*SOLVED), complete=True, timeout=0.2)


@pytest.mark.parametrize(
    "body",
    [
        "exit 3",
        "echo finished",
        "echo 'prime 1'",
        "echo '? error'; echo 'prime 1'; echo finished",
        "echo 'prime v0+'; echo finished",
        "echo 'prime v0'; echo finished",
    ],
)
def test_a_broken_solver_confirms_nothing(fake_solver, body):
    keys = stored(*SOLVED)
    fake_solver("Singular", body)
    with pytest.raises(SolverError, match="completeness not checked"):
        commutant.verify(keys, complete=True)


@pytest.mark.parametrize(
    "options",
    [
        {"timeout": 5},
        {"complete": "yes"},
        *({"complete": True, "timeout": t} for t in (0, -1, "5", True, float("nan"), float("inf"))),
    ],
    ids=str,
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        commutant.verify(stored("rational", 3, 4), **options)


@pytest.mark.parametrize("level", [76, 10**9 + 1])
def test_a_case_past_the_limits_is_refused(level):
    keys = stored("rational", 5, 6) | {"level": level, "components": []}
    with pytest.raises(InputError, match=r"250,000|300"):
        commutant.verify(keys, complete=True)


def test_one_centralizer_has_no_components_to_miss():
    found = commutant.centralizer("D^2 - 2/x^2", cache=False)
    assert commutant.verify(found, complete=True) == commutant.verify(found)


def _moved_boundary(document):
    (boundary,) = document.pop("boundaries")
    return document | {"not_covered": [boundary["where"]], "covered_by": [[]]}


@pytest.mark.parametrize(
    ("ansatz", "edit", "message"),
    [
        ("D^2 + a/x^2", lambda d: d | {"components": [], "undefined": [["a+2"]]}, "misses"),
        (
            "D^2 + a/x^2",
            lambda d: d | {"components": [], "undefined": [["a + 2"]], "typed": "D^2 + a/x^2"},
            "misses",
        ),
        ("D^2 + a*wp(x) + b*wp(x - c)", _moved_boundary, "lacks one of its boundaries: c = 0"),
        (
            "D^2 + a/cosh(k*x)^2 + b/cosh(x)^2",
            lambda d: d | {"not_covered": [], "covered_by": []},
            "does not list in `not_covered`",
        ),
        (
            "D^2 + a/cosh(k*x)^2 + b/cosh(x)^2",
            lambda d: (
                d | {"not_covered": d["not_covered"][:-1], "covered_by": d["covered_by"][:-1]}
            ),
            "does not list in `not_covered`",
        ),
        (
            "D^2 + a/cosh(k*x)^2 + (k - 3)*cosh(k*x)",
            lambda d: d | {"components": [], "not_covered": [*d["not_covered"], ["k - 3"]]},
            "misses",
        ),
    ],
)
def test_what_a_file_says_it_leaves_out_is_not_trusted(ansatz, edit, message):
    document = commutant.run(ansatz=ansatz, level=3).to_dict()
    assert "no component is missing" in commutant.verify(document, complete=True)
    with pytest.raises(CheckError, match=message):
        commutant.verify(edit(document), complete=True)


def test_a_factor_that_has_cancelled_is_known_from_the_typed_text():
    document = commutant.run(ansatz="Dz^2 + a*(a + 2)/((a + 2)*z^2)", level=3).to_dict()
    assert "no component is missing. This is certain" in commutant.verify(document, complete=True)
    released = {key: value for key, value in document.items() if key not in ("kind", "typed")}
    report = commutant.verify(released, complete=True)
    assert "left out where a + 2 = 0" in report and "no component is missing" not in report
