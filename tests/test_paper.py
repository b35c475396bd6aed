"""The numbers and operators in Jiménez-Pastor and Rueda, as docs/paper.md corrects them."""

import pytest
import sympy
from sympy import Rational

import commutant
from commutant import Operator
from support import ROOT, ideal, points, read

pytestmark = pytest.mark.shared_cache


@pytest.fixture(scope="module")
def paper():
    results = commutant.run_workflow(ROOT / "workflows" / "paper.toml", cache=False)
    assert all(result.complete for result in results)
    return {(result.family, result.n, result.level): result for result in results}


def centralizer_at(result, *point):
    return next(
        c for c in result.components if tuple(c.point.values())[: len(point)] == point
    ).centralizer


def test_rational_3_7(paper):
    assert points(paper["rational", 3, 7]) == {
        (-18, -12): (7, 8),
        (-18, 48): (7, 8),
        (-30, 0): (7, 11),
        (-30, 60): (7, 11),
        (-48, 48): (7, 14),
    }


RATIONAL_5_6 = [
    (
        (6, 7, 8, 9),
        "",
        [
            (-20, 0, 0, 0),
            (-25, 55, 70, -70),
            (-30, 60, 180, 0),
            (-25, 95, -50, -270),
            (-30, 120, 0, -720),
            (-20, 120, -360, 480),
        ],
    ),
    ((6, 8, 9, 12), "G4 - G1**2", [(-35, 35, 0, 0), (-35, 175, -420, 420)]),
    ((6, 7, 9, 13), "G4 - G1*G2", [(-40, 80, -80, 0), (-40, 160, -320, 320)]),
    ((6, 7, 13, 14), "G3 - G1*G2, G4 - G2**2", [(-60, 240, 0, 0), (-60, 120, 360, -1440)]),
    ((6, 8, 12, 14), "G3 - G1**2, G4 - G1*G2", [(-55, 245, -245, 0), (-55, 85, 235, -640)]),
    (
        (6, 9, 12, 13),
        "G3 - G1**2",
        [(-50, 40, 240, -240), (-50, 260, -420, 0), (-55, 175, 280, -280), (-55, 155, 340, -1620)],
    ),
    ((6, 7, 8, 14), "G4 - G1*G3", [(-45, 135, -270, 270)]),
    (
        (6, 12, 13, 14),
        "G2 - G1**2",
        [(-65, 15, 630, 330), (-65, 375, -450, -1470), (-80, 240, 1200, -2880)],
    ),
    ((6, 12, 13, 19), "G2 - G1**2, G4 - G1*G3", [(-100, 200, 880, 0), (-100, 400, 280, -3520)]),
    ((6, 9, 12, 18), "G3 - G1**2, G4 - G1**3", [(-85, 255, 130, -770)]),
    ((6, 12, 14, 18), "G2 - G1**2, G4 - G1**3", [(-95, 125, 1155, 0), (-95, 445, 195, -3840)]),
    (
        (6, 12, 18, 19),
        "G2 - G1**2, G3 - G1**3",
        [(-125, 175, 2730, -2730), (-125, 575, 1530, -7290)],
    ),
    ((6, 12, 18, 24), "G2 - G1**2, G3 - G1**3, G4 - G1**4", [(-175, 525, 3955, -8960)]),
]


def test_rational_5_6(paper):
    result = paper["rational", 5, 6]
    assert points(result) == {p: orders for orders, _, family in RATIONAL_5_6 for p in family}
    for _, relations, family in RATIONAL_5_6:
        for point in family:
            assert ", ".join(centralizer_at(result, *point).to_dict()["relations"]) == relations
    assert "30 points of 13 types" in str(result)


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        (4, [(6, 0), (6, -12)]),
        (5, []),
        (7, [(18, 12), (18, -48)]),
        (8, []),
        (10, [(36, 48), (36, -120)]),
    ],
)
def test_hyperbolic(paper, level, expected):
    assert points(paper["hyperbolic", 3, level]) == dict.fromkeys(expected, (level, level + 1))


@pytest.mark.parametrize(("family", "scale"), [("elliptic", 1), ("elliptic-monic", Rational(1, 4))])
def test_elliptic(paper, family, scale):
    found = [
        (c.point["a2"] / scale, c.point["a3"] / scale, c.conditions, c.centralizer.orders)
        for c in paper[family, 3, 4].components
    ]
    on_g2_zero = (-15, Rational(-15, 2), [read("g2")], [4, 8])
    assert found == [(-6, 0, [], [4, 5]), (-6, -6, [], [4, 5]), on_g2_zero]
    assert paper[family, 3, 4].components[2].centralizer.relations == [read("G2 - G1**2")]


PRINTED = [
    (
        ("hyperbolic", 3, 4),
        (6, 0),
        0,
        "D^4 + (24 - 4cosh(x)^2)/(3cosh(x)^2) D^2 - 8sinh(x)/cosh(x)^3 D",
    ),
    (
        ("hyperbolic", 3, 4),
        (6, 0),
        1,
        "D^5 + 10/cosh(x)^2 D^3 - 20sinh(x)/cosh(x)^3 D^2"
        "+ (16cosh(x)^4 + 240cosh(x)^2 - 180)/(9cosh(x)^4) D",
    ),
    (
        ("elliptic-monic", 3, 4),
        (Rational(-3, 2),) * 2,
        0,
        "D^4 - 2eta D^2 - 3eta' D - 3/2 eta^2 - 2/3 g2",
    ),
    (
        ("elliptic-monic", 3, 4),
        (Rational(-3, 2),) * 2,
        1,
        "D^5 - 5/2 eta D^3 - 5eta' D^2 - (5eta^2 + 2g2) D - 5/2 eta eta'",
    ),
    (
        ("rational", 3, 7),
        (-48, 48),
        0,
        "D^7 - 112/x^2 D^5 + 560/x^3 D^4 + 1120/x^4 D^3 - 13440/x^5 D^2 + 24640/x^6 D",
    ),
    (
        ("rational", 3, 7),
        (-18, -12),
        0,
        "D^7 - 42/x^2 D^5 + 140/x^3 D^4 - 560/x^5 D^2 + 1120/x^6 D - 1120/x^7",
    ),
    (
        ("rational", 3, 7),
        (-18, -12),
        1,
        "D^8 - 48/x^2 D^6 + 208/x^3 D^5 - 240/x^4 D^4 - 640/x^5 D^3 + 3520/x^6 D^2"
        "- 7040/x^7 D + 7040/x^8",
    ),
    (
        ("rational", 5, 6),
        (-55, 85, 235, -640),
        0,
        "D^6 - 66/x^2 D^4 + 168/x^3 D^3 + 360/x^4 D^2 - 1584/x^5 D + 1584/x^6",
    ),
    (
        ("rational", 5, 6),
        (-55, 85, 235, -640),
        1,
        "D^8 - 88/x^2 D^6 + 400/x^3 D^5 + 160/x^4 D^4 - 5824/x^5 D^3 + 17472/x^6 D^2"
        "- 34944/x^7 D + 34944/x^8",
    ),
]


@pytest.mark.parametrize(("case", "point", "index", "text"), PRINTED)
def test_printed_operators(paper, case, point, index, text):
    assert centralizer_at(paper[case], *point).basis[index] == text


def test_flags_of_the_hyperbolic_example(paper):
    flags = centralizer_at(paper["hyperbolic", 3, 4], 6, 0).flags
    assert flags == [{2: Rational(-4, 3)}, {1: Rational(16, 9)}]


MATRIX_3_4 = """[
    (-3*a_3, 0, 0), (2*a_3, 0, 0), (2*a_2, 0, 0),
    (0, -4*a_2**2/3 + 16*a_2 + 12*a_3,
        -16*a_2**2 - 16*a_2*a_3/3 + 8*a_3**2/3 + 320*a_2/3 + 80*a_3),
    (0, -16*a_2/3 - 4*a_3, -64*a_2/9 - 16*a_3/3),
    (0, 0, -8*a_2**3/9 + 32*a_2**2 + 12*a_2*a_3 - 4*a_3**2 - 160*a_2 - 120*a_3),
    (0, -6*a_2 - 6*a_3, 16*a_2**2/3 + 16*a_2*a_3/3 - 40*a_2 - 40*a_3),
    (0, 4*a_2 + 4*a_3, 16*a_2/3 + 16*a_3/3),
    (0, 0, -20*a_2**2/3 - 20*a_2*a_3/3 + 40*a_2 + 40*a_3)]"""


def test_the_level_ideal_of_hyperbolic_3_4(tmp_path):
    commutant.run("hyperbolic", 3, 4, method="paper", out=tmp_path)
    matrix = sympy.sympify((tmp_path / "hyperbolic_3_4_matrix.md").read_text())
    assert matrix.shape == (9, 3)
    assert {tuple(row) for row in matrix.tolist()} == set(sympy.sympify(MATRIX_3_4))
    rows = sympy.sympify((tmp_path / "hyperbolic_3_4_rows.md").read_text())
    assert tuple(matrix.row(rows.index((1, read("cosh(x)**3*sinh(x)"))))) == (read("2*a_2"), 0, 0)
    stopped = commutant.run("hyperbolic", 3, 4, method="paper", until="ideal").to_dict()["ideal"]
    assert stopped["generators"] == 39
    printed = ["a2**3*(a2-6)", "a3**3*(a3+12)", "a3*(2*a2-a3)*(2*a2+a3)", "(2*a2+a3)*a3**2"]
    assert ideal(stopped["groebner"], "a2 a3") == ideal(printed, "a2 a3")
    assert "39 non-zero minors" in (tmp_path / "hyperbolic_3_4_report.md").read_text()


def test_the_chain_for_rational_order_4():
    level = {m: commutant.run("rational", 4, m) for m in (1, 2, 3, 5, 6)}
    assert set(points(level[1])) == {(0, 0, 0)}
    (squares,) = level[2].components
    assert sympy.expand(squares.point["a4"] - read("a3**2/16 - 3*a3/2").subs(squares.point)) == 0
    assert squares.excluded == [[read("a2"), read("a3"), read("a4")]]
    assert set(points(level[3])) == {(-8, 8, 0), (-8, 24, -24), (-20, 40, 0)}
    assert set(points(level[5])) == {
        (-24, 24, 0), (-24, 72, -72), (-12, 48, -72), (-12, 0, 0), (-36, 24, 144),
        (-36, 120, 0), (-60, 120, 216), (-28, 56, -56), (-16, 32, 40),
    }  # fmt: skip
    curves = [
        ["2*a2 + a3", "a3**2 - 152*a3 - 16*a4 + 4480"],
        ["4*a2*a3 + a3**2 + 24*a3 + 16*a4", "a2**2 + 32*a2 - 6*a3 - 4*a4 + 240"],
    ]
    found = [ideal(c.to_dict()["equations"], "a2 a3 a4") for c in level[6].components]
    assert found == [ideal(curve, "a2 a3 a4") for curve in curves]


def test_a_curve_excludes_just_its_points_of_lower_level():
    lower = [p for m in (1, 3, 5) for p in points(commutant.run("rational", 4, m))]
    names = sympy.symbols("a2 a3 a4")
    (squares,) = commutant.run("rational", 4, 2).components
    for curve in commutant.run("rational", 4, 6).components:
        on_both = sympy.solve(curve.equations + squares.equations, names)
        on_curve = [
            p for p in lower if not any(e.subs(zip(names, p, strict=True)) for e in curve.equations)
        ]
        excluded = {tuple(sympy.solve(part, names)[n] for n in names) for part in curve.excluded}
        assert excluded == {*on_both, *on_curve}


def test_the_order_4_example():
    operator = Operator(
        "D^4 - 20 x^3 (x^5 - 120)/(x^5 + 30)^2 D^2 - 3000 x^2 (7x^5 - 90)/(x^5 + 30)^3 D"
        "+ 18000 x (3x^10 - 145x^5 + 450)/(x^5 + 30)^4"
    )
    found = commutant.centralizer(operator)
    assert (found.orders, found.rank, found.complete) == ([6, 7, 9], 1, True)
    assert not any(operator.commutator(element) for element in found.basis)
