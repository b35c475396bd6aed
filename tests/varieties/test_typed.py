"""Every claim about a family is about the constants that were typed."""

import itertools
import json
import random
import re

import pytest
import sympy

import commutant
from commutant import CheckError
from support import DATA, read

pytestmark = pytest.mark.shared_cache


def verified(ansatz, level=3, **options):
    result = commutant.run(ansatz=ansatz, level=level, **options)
    assert "no component is missing" in commutant.verify(result, complete=True)
    return result


@pytest.mark.parametrize(
    "ansatz",
    [
        "D^2 - 2/x^2 + c*x + (exp(c) - 2)*x^2",
        "D^2 - 2*wp(x) - 2*wp(x - c) + c*x",
        "D^2 - 2/x^2 + (exp(1) - 3)*x",
        "D^2 - 2/x^2 + (cosh(1) - 2)*x",
        "D^2 - 2/x^2 + (pi - 3)*x",
        "D^2 - 2/x^2 + (pi - exp(1))*x",
        "D^2 - 2/x^2 + (sqrt(a) + 2)*x",
        "D^2 - 2/x^2 + (a^(1/3) + 1)*x",
        "D^2 + a/x^2 + (c - 1)*x + (exp(c) - 3)*x^2",
        "D^2 + a/x^2 + (c^2 - 2)*x + (sin(c) - 1)*x^2",
        "D^2 + a/x^2 + (c - 2*d)*x + (exp(c) - 4)*x^2 + (exp(d) - 3)*x^3",
        "D^2 + a/x^2 + c*x + exp(1/c)",
        "D^2 + a/x^2 + c*x + (cn(c, 2) + 1)*x^2",
        "D^2 + (a*exp(c) - a)/x^2 + c*x",
    ],
)
def test_no_constants_give_an_operator(ansatz):
    assert verified(ansatz).components == []


@pytest.mark.parametrize(
    ("ansatz", "line"),
    [
        ("D^2 - 2/x^2 + c*x + (exp(c) - 1)*x^2", "Where c = 0: 1 point."),
        ("D^2 - 2/x^2 + (sqrt(a) - 2)*x", "Where a - 4 = 0: 1 point."),
        ("D^2 + (a^2 - exp(c) - 1)/x^2 + c*x", "Where c = 0: 1 point: (0)."),
        ("D^2 + a/x^2 + (c - pi/2)*x + (sin(c) - b)*x^2", "Where 2*c - pi = 0: 1 point: (-2, 1)."),
        ("D^2 + a/x^2 + (exp(c) - 2)*x", "Where exp(c) - 2 = 0: 1 point: (-2)."),
        (
            "D^2 + a/x^2 + (c - 2*d)*x + (exp(c) - 9)*x^2 + (exp(d) - 3)*x^3",
            "Where c - 2*d = 0, exp(d) - 3 = 0: 1 point: (-2).",
        ),
        ("D^2 + a/x^2 + x/sqrt(wp(c))", "Where c = 0, up to periods, L = D^2 + a/x^2: 1 point."),
        ("D^2 + a/x^2 + x/wp(c)^(2/3)", "Where c = 0, up to periods, L = D^2 + a/x^2: 1 point."),
        ("D^2 + a/x^2 + x*sinh(1/wp(c))", "Where c = 0, up to periods, L = D^2 + a/x^2: 1 point."),
        ("D^2 + a/x^2 + x*wp'(c)/wp(c)^(3/2)", "sqrt(wp(c)) = 0; c = 0"),
    ],
)
def test_what_is_said_of_special_constants(ansatz, line):
    assert line in str(verified(ansatz))


@pytest.mark.parametrize(
    ("ansatz", "options", "degrees"),
    [
        ("D^2 + a/x^2 + sin(c)", {}, [1]),
        ("D^2 + (a^2 - sin(c))/x^2", {}, [2]),
        ("D^2 + a/x^2 + s", {"where": "s^2 = g^2 + 1"}, [1]),
        pytest.param("D^2 + a*sn(x, k)^2 + b*sn(x - c, k)^2", {}, [1, 1], marks=pytest.mark.slow),
    ],
)
def test_conjugates_of_a_generator_are_no_operators(ansatz, options, degrees):
    result = verified(ansatz, **options)
    general = [c for c in result.components if not c.conditions]
    assert [c.degree for c in general] == degrees
    assert f"Level 3: {sum(degrees)} point" in str(result)
    assert ("alpha" in str([c.to_dict() for c in general])) == (max(degrees) > 1)


def test_a_released_file_gets_the_right_count():
    assert "1 point of 1 type" in str(commutant.load(DATA / "released" / "b7bde62" / "phase.json"))


def test_what_is_not_decided_says_so_in_every_format(tmp_path):
    result = commutant.run(ansatz="D^2 - 2/x^2 + (exp(c) - c)*x", level=3, out=tmp_path / "out")
    (component,) = result.components
    assert component.may_be_empty and result.to_dict()["components"][0]["may_be_empty"]
    files = (next((tmp_path / "out").glob(f"*{end}")) for end in ("report.md", ".tex", ".html"))
    for text in (str(result), result.format("maple"), *(path.read_text() for path in files)):
        assert "is not decided" in text
    assert "Not proved: that some constants satisfy" in commutant.verify(result)


def test_an_exception_has_no_equation_that_follows_from_the_others():
    assert "except where g2 = 0\n" in str(commutant.run("elliptic", 4, 6)) + "\n"


def test_a_special_value_takes_its_functions_along():
    (component,) = commutant.run(ansatz="D^2 + a/x^2 + c + exp(c)", level=3).components
    assert component.at(c=0).operator == commutant.Operator("D^2 - 2/x^2 + 1")


@pytest.mark.parametrize("name", ["false-point", "false-number", "false-root"])
def test_a_false_file_of_the_release_is_rejected(name):
    with pytest.raises(CheckError, match="no constants satisfy"):
        commutant.verify(DATA / "released" / "b7bde62" / f"{name}.json")


@pytest.mark.parametrize(
    ("first", "conditions"),
    [
        ("D^2 + (pi - 3)*x", ["1"]),
        ("D^2 + (exp(1) - 3)*x + a*x^2", ["1"]),
        ("D^2 + c*x + (exp(c) - 2)*x^2", ["1"]),
        ("D^2 + c*x + (exp(c) - 1)*x^2", ["c"]),
        ("D^2 + (sqrt(a) + 2)*b*x", ["b"]),
        ("D^2 + (a - pi)*x", ["a - pi"]),
    ],
)
def test_the_conditions_of_a_pair(first, conditions):
    found = commutant.pair(first, "D")
    assert found.to_dict()["conditions"] == conditions and "Proved" in commutant.verify(found)


def shifted_family(choose):
    """Two poles a shift apart, and perhaps terms that vanish only for special shifts."""
    function, unit = choose.choice([("sinh", "I*"), ("sin", "")])
    shifts = ["0", "1", *(f"{unit}pi/{q}" for q in (1, 2, 3))]
    ties = [
        f"(c - {choose.choice(shifts)})",
        f"(exp({'I*' * (not unit)}c) - {choose.choice('12')})",
    ]
    extra = "".join(f" + {tie}*x^{k}" for k, tie in enumerate(ties, 1) if choose.random() < 0.5)
    return f"D^2 + a/{function}(x)^2 + b/{function}(x - c)^2{extra}", shifts


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 12))]
)
@pytest.mark.slow
def test_numbers_for_the_constants_give_just_the_operators_that_were_claimed(seed):
    ansatz, shifts = shifted_family(random.Random(seed))
    result = commutant.run(ansatz=ansatz, level=3).to_dict()
    for shift in shifts:
        values = {sympy.Symbol("c"): read(shift)}
        values |= {
            sympy.Symbol(w): read(f).subs(values) for w, f in result["abbreviations"].items()
        }

        def vanish(equations, point=None, values=values):
            return all(
                abs(sympy.N(read(e).subs(values | (point or {})), 30)) < 1e-20 for e in equations
            )

        there = [c for c in result["components"] if vanish(c["conditions"])]
        found = set()
        for a, b in itertools.product((0, -2, -6, 4), repeat=2):
            point = dict(zip(sympy.symbols("a b"), (a, b), strict=True))
            claimed = any(
                vanish(c["equations"], point) and not any(vanish(e, point) for e in c["excluded"])
                for c in there
            )
            values_typed = {"a": f"({a})", "b": f"({b})", "c": f"({shift})"}
            text = re.sub(r"\b[abc]\b", lambda name, known=values_typed: known[name[0]], ansatz)
            try:
                level = commutant.centralizer(text, max_order=3).level
            except commutant.InputError as error:  # exp(1) beside π has no zero test.
                assert "not known to be algebraically independent" in str(error)
                break
            assert (level == 3) == claimed, json.dumps([ansatz, shift, a, b])
            found |= {(a, b)} if claimed else set()
        else:
            if not any(c["dimension"] for c in there):
                counted = {(c["point"]["a"], c["point"]["b"]) for c in there}
                assert len(found) == len(counted)
