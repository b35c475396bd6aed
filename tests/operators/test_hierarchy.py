import pytest
import sympy

import commutant
from commutant.operators.hierarchy import Hierarchy
from commutant.operators.normal_form import normal_form
from commutant.operators.weighted import Fractions, WeightedRing
from commutant.reading.inputs import Notation, read_operator
from support import commutator, read, x

# Values of the polynomials in Antonio Jiménez-Pastor's database da_wilson, at D = 3 and
# uj_k = j² + 3k² + 1: P, then each H. There, as in the paper's examples, H is that of [L, P].
DATABASE = {
    (2, 11): "31656278133/512, -118984955/64",
    (3, 10): "1017580856/243, 8741146/243, 10903168/81",
    (4, 6): "49519/16, -92845/8, -21501/4, -281",
    (5, 9): "24927231/125, -222183118/125, -9160982/25, 6499988/25, 10282826/125",
    (7, 8): "48982447/2401, 71445740494/2401, 92710165125/2401, 7664055662/343,"
    "17619973633/2401, 3341735590/2401, 41520105/343",
}


def at(expression, value):
    jets = {u: value(*map(int, u.name[1:].split("_"))) for u in expression.free_symbols}
    return expression.xreplace(jets)


@pytest.mark.parametrize(("n", "m"), DATABASE)
def test_against_the_database(n, m):
    found = commutant.hierarchy(n, m)
    wilson = sum(c * 3**k for k, c in enumerate(found.P))
    values = [at(p, lambda j, k: j * j + 3 * k * k + 1) for p in (wilson, *(-h for h in found.H))]
    assert tuple(values) == read(DATABASE[n, m])


def test_boussinesq():
    wilson = ["2*u2_0**2/9 + 2*u2_2/9 + 2*u3_1/3", "2*u2_1/3 + 4*u3_0/3", "4*u2_0/3", "0", "1"]
    assert [read(c) for c in wilson] == commutant.hierarchy(3, 4).P
    printed = {
        1: "-u3_1, -u2_1",
        2: "2*u2_0*u2_1/3 + 2*u2_3/3 - u3_2, u2_2 - 2*u3_1",
        4: "2*u2_0*u2_3/3 - 2*u2_0*u3_2/3 + 4*u2_0**2*u2_1/9 + 4*u2_1*u2_2/3 - 2*u2_1*u3_1/3"
        "+ 2*u2_5/9 - 4*u3_0*u3_1/3 - u3_4/3,"
        "2*u2_0*u2_2/3 - 4*u2_0*u3_1/3 - 4*u2_1*u3_0/3 + 2*u2_1**2/3 + u2_4/3 - 2*u3_3/3",
    }
    for m, text in printed.items():
        assert tuple(-h for h in commutant.hierarchy(3, m).H) == read(text)


@pytest.mark.parametrize(("n", "m"), [(2, 5), (3, 5), (4, 3), (2, 4)])
def test_h_is_the_commutator_of_p_with_l(n, m):
    def jet(j, k):
        return sympy.Function(f"u{j}")(x).diff(x, k)

    found = commutant.hierarchy(n, m)
    generic = [*(jet(j, 0) for j in range(n, 1, -1)), 0, 1]
    expected = [at(h, jet) for h in found.H] + [0] * (m + 2)
    actual = commutator([at(c, jet) for c in found.P], generic)
    assert all(sympy.expand(a - b) == 0 for a, b in zip(actual, expected, strict=True))


def test_sympy_reads_a_very_long_polynomial():
    text = commutant.hierarchy(5, 14).to_dict()["H"][0]
    assert text.startswith("(")
    assert isinstance(compile(text, "H", "eval").co_names, tuple) and "u2_17" in text


def form_of(text):
    return normal_form(read_operator(text, Notation()).text.read()[0])


@pytest.mark.parametrize(
    "text",
    [
        "D^3 + sqrt(2)/(k + 1)*wp(x)*D + k/(k + sqrt(2))/x",
        "D^2 + a*wp(x) + b*wp(x + omega_1) + wp(x + omega_2)",
        "D^3 + a/sinh(x)^2*D + cosh(x)/sinh(x)^3 + 1/cosh(x)",
        "D^3 + D/sinh(x)^2 + 1/sinh(x)^4",
        "(x*D + 1/(x + 1))^3 + sqrt(x)*D",
    ],
)
def test_both_rings_give_the_same_hierarchy(monkeypatch, text):
    found = []
    for suit in (True, False):
        monkeypatch.setattr(Fractions, "suit", lambda form, suit=suit: suit)
        hierarchy = Hierarchy(form := form_of(text))
        found.append((hierarchy.almost_commuting(5), hierarchy.commutator(5), hierarchy.residue(5)))
    assert found[0] == found[1]
    assert found[1][0].commutator(form.monic) == found[1][1]


def test_which_ring_is_taken():
    assert Fractions.suit(form_of("D^3 + sqrt(2)/(k + 1)*wp(x)*D"))
    two_poles = form_of("D^2 + wp(x + omega_1) + wp(x + omega_2)")
    assert not Fractions.suit(two_poles)
    assert str(WeightedRing(two_poles).d) == "wp_prime(x)"
