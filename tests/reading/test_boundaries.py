"""What `run` claims about special constants, against `centralizer` at those constants."""

import random
import re

import pytest
import sympy

import commutant
from support import altered, read

pytestmark = pytest.mark.shared_cache


def general(result):
    return [c for c in result.components if not c.conditions]


def test_two_poles_that_meet_are_lames_operator(cli):
    done = cli("run", "--ansatz", "D^2 - wp(z) - wp(z-c)", "--level", 3, "--json", "--out", "o")
    (boundary,) = done.json()["boundaries"]
    assert (boundary["where"], boundary["ansatz"]) == (["c"], ["-2*wp(z)", "0", "1"])
    assert [c["centralizer"]["orders"] for c in boundary["components"]] == [[3]]
    result = commutant.load(done.out)
    assert result.to_json() == done.out and result.boundaries[0].ansatz == "Dz^2 - 2*wp(z)"
    for language in ("text", "latex", "maple"):
        assert "Where c = 0, up to periods" in result.format(language)


def test_each_file_has_the_boundary(tmp_path):
    commutant.run(ansatz="D^2 - wp(x) - wp(x-c)", level=3, out="o")
    for ending in (".html", "_table.tex", "_report.md"):
        assert "up to periods" in next((tmp_path / "o").glob(f"*{ending}")).read_text()


@pytest.mark.parametrize(
    ("ansatz", "where"),
    [
        ("D^2 + a*wp(x) + b*wp(x-c)", "c"),
        ("D^2 + a*wp(x-p) + b*wp(x-q)", "p - q"),
        ("D^2 + a*wp(x-c, 0, 1) + b*wp(x+c, 0, 1)", "2*c"),
    ],
)
def test_the_line_where_two_poles_meet(ansatz, where):
    (boundary,) = commutant.run(ansatz=ansatz, level=3).boundaries
    assert boundary.where == [read(where)]
    assert [c.equations for c in general(boundary)] == [[read("a + b + 2")]]


def test_a_shift_to_the_pole_of_sn():
    (boundary,) = commutant.run(ansatz="D^2 + a*sn(x,2)^2 - 8*sn(x+c,2)^2", level=3).boundaries
    assert boundary.ansatz == "D^2 + a*sn(x,2)^2 - 2*ns(x,2)^2"
    assert {c.point["a"] for c in boundary.components} == {0, -8}


def test_an_ansatz_that_is_infinite_has_no_boundary():
    assert not commutant.run(ansatz="D^2 + a*wp(x) + wp(c)", level=3).boundaries


def test_a_verdict_says_that_it_leaves_boundaries_out(tmp_path):
    (tmp_path / "w.toml").write_text("[[case]]\nansatz = 'D^2 - wp(x) - wp(x-c)'\nlevel = 3")
    assert commutant.conjecture("w.toml").cases[0]["not_covered"] == [["c"]]


FAMILIES = {
    "D^2 + a*wp(x,0,1) + b*wp(x-c,0,1)": ["c=0"],
    "D^2 + a*wp(x-p,1,0) + b*wp(x-q,1,0)": ["p=0 q=0", "p=1 q=1"],
    "D^2 + 4*a*wp(2*x,0,1) + 4*b*wp(2*x-c,0,1)": ["c=0"],
    "D^2 - a*sech(x)^2 - b*sech(x-c)^2": ["c=0", "c=I*pi/2", "c=I*pi"],
    "D^2 + a/sin(x)^2 + b/sin(x-c)^2": ["c=0", "c=pi/2", "c=pi/3"],
    "D^2 - a*sech(k*x)^2 - b*sech(x)^2": ["k=1", "k=-1", "k=2", "k=0", "k=17"],
    "D^2 + a/x^2 + b/(x-c)^2": ["c=0", "c=1"],
    "D^2 + a/x^2 + b/(x-sqrt(c))^2": ["c=0", "c=4"],
    "D^2 + 4*a*sn(x,2)^2 + 4*b*sn(x+c,2)^2": ["c=0"],
}


def claim(result, values):
    """Whether the result has this point; None if it says nothing about it."""
    jacobi = {sympy.Function(f)(0, 2): v for f, v in (("sn", 0), ("cn", 1), ("dn", 1))}

    def vanish(equations):
        meanings = {sympy.Symbol(n): m for n, m in (result.abbreviations or {}).items()}
        at = (e.subs(meanings).subs(values).subs(jacobi) for e in equations)
        return all(sympy.simplify(value) == 0 for value in at)

    for boundary in result.boundaries:
        if vanish(boundary.where):
            return claim(boundary, values)
    if any(map(vanish, result.not_covered)):
        return None
    return any(vanish(c.equations) and not any(map(vanish, c.excluded)) for c in result.components)


@pytest.mark.slow
@pytest.mark.parametrize("ansatz", FAMILIES)
def test_special_constants_have_the_level_that_was_claimed(ansatz):
    result, chooser, found = commutant.run(ansatz=ansatz, level=3), random.Random(ansatz), set()
    for special in FAMILIES[ansatz]:
        for a in (-2, 0, *chooser.sample(range(-6, 3), 2)):
            values = dict(pair.split("=") for pair in special.split())
            values |= {"a": str(a), "b": str(chooser.choice([-2 - a, -2 - a, -2, 0]))}
            claimed = claim(result, {sympy.Symbol(n): read(v) for n, v in values.items()})
            text = re.sub(r"\w+", lambda m, v=values: f"({v[m[0]]})" if m[0] in v else m[0], ansatz)
            if claimed is not None:
                assert claimed == (commutant.centralizer(text, max_order=3).level == 3), text
                found.add(claimed)
    assert True in found


def test_verify_checks_each_boundary():
    document = commutant.run(ansatz="D^2 + a*wp(z) - wp(z-c)", level=3).to_dict()
    assert "where c = 0 (2, 3): no component is missing" in commutant.verify(
        document, complete=True
    )
    for path, wrong in (
        ("boundaries/0/where", ["c - 1"]),
        ("boundaries/0/ansatz/0", "a*wp(z)"),
        ("boundaries/0/components/0/point/a", "5"),
    ):
        with pytest.raises(commutant.CheckError):
            commutant.verify(altered(document, path, wrong))
    for path in ("boundaries", "boundaries/0/components"):
        assert "Not proved" in commutant.verify(altered(document, path, []))
        with pytest.raises(commutant.CheckError, match=r"lacks|misses"):
            commutant.verify(altered(document, path, []), complete=True)
