"""The eigenring decides each centralizer in a field of one variable."""

import json
import random

import pytest
import sympy

import commutant
from commutant import CheckError, InputError, Operator
from support import DATA, altered, x

SAMPLES = json.loads((DATA / "undecided.json").read_text())
TRIVIAL = "(D^2+x^3)^2+73*x"


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["text"])
def test_sample(cli, sample):
    found = cli("centralizer", sample["text"], "--json").json()
    assert (found["orders"], found["complete"]) == (sample["orders"], True)
    assert commutant.verify(found).startswith("Proved")


def test_the_proof_is_said_and_each_part_of_it_is_checked():
    found = commutant.centralizer(TRIVIAL)
    assert "Proof: the eigenring of L - 1/" in str(found) and "has dimension 1" in str(found)
    (entry,) = found.proof
    assert (entry["reason"], entry["dimension"], entry["ranks"]) == ("eigenring", 1, [4])
    document = found.to_dict()
    with_partner = commutant.centralizer("(D^2+x^3)^2+72*x").to_dict()["operator"]
    changes = {"operator": with_partner, "proof/0/dimension": 2, "proof/0/value": "x"}
    for path, value in (changes | {"proof/0/function": "x", "proof": []}).items():
        with pytest.raises(CheckError):
            commutant.verify(altered(document, path, value))


@pytest.mark.parametrize(
    ("text", "options", "key", "words"),
    [
        ("(D^2+x+exp(x))^2+x", {}, "obstacle", "only in a field of one variable"),
        ("(D^2+x^3)^2+(10^8+10^4)*x", {}, "obstacle", "past the limits"),
        ("(D^2+x^3)^2+72*x", {"max_order": 20}, "eigenring", "Rank 2 is probable, but not proved"),
    ],
)
def test_what_stays_open_says_why(text, options, key, words):
    found = commutant.centralizer(text, **options)
    assert not found.complete and found.possible_ranks == [2, 4] and getattr(found, key)
    assert words in str(found) and words in found.format("latex")
    assert commutant.verify(found).startswith("Proved")
    with pytest.raises(CheckError):
        other = "size" if found.obstacle == "field" else "field"
        commutant.verify(found.to_dict() | {"obstacle": other})


def test_a_bound_on_the_search_leaves_the_proof():
    found = commutant.centralizer(TRIVIAL, max_order=5)
    assert (found.complete, found.searched_to) == (True, 5)


def test_the_factor_and_the_spectrum_come_with_a_partner_above_order_30():
    found = commutant.centralizer("(D^2+exp(x))^2+72*exp(x)", spectrum=True)
    assert found.orders == [34] and len(found.right_factor) == 3


def test_a_component_is_decided():
    (point,) = commutant.run(ansatz="(D^2+x^3)^4+a*x", level=2).components[:1]
    assert (point.centralizer.orders, point.centralizer.complete) == ([2, 4, 6], True)
    (point,) = commutant.run(ansatz="((D^2+x^3)^2+3*x)^2+a*x", level=4).components
    assert (point.centralizer.orders, point.centralizer.complete) == ([4], True)
    assert point.centralizer.proof[-1]["reason"] == "eigenring"


TERMS = [
    ["x", "x^2", "x^3", "1/x", "1/x^2", "1/x^3", "x/(x^2 + 1)", "1/(x - 1)^2", "a*x"],
    ["exp(x)", "exp(-x)", "exp(2*x)", "1/(1 + exp(x))", "a*exp(x)"],
    ["cosh(x)", "sinh(x)", "1/cosh(x)", "tanh(x)"],
    ["wp(x, 4, 0)", "wp'(x, 4, 0)", "wp(x, 4, 0)^2"],
    ["sqrt(x)", "x", "1/sqrt(x)"],
    ["sn(x, 1/2)", "cn(x, 1/2)", "sn(x, 1/2)^2"],
]


@pytest.mark.parametrize("seed", range(18))
@pytest.mark.slow
def test_the_rank_of_a_polynomial_in_an_operator(seed):
    """Commuting is transitive, so A and p(A) have one centralizer."""
    chance, terms = random.Random(seed), TERMS[seed % len(TERMS)]

    def function():
        return " + ".join(f"{chance.randint(1, 7)}*{t}" for t in chance.sample(terms, 2))

    order, degree = chance.choice([(2, 2), (2, 3), (3, 2)] if seed % 6 < 2 else [(2, 2)])
    A = Operator([function() for _ in range(order - 1)] + [0, 1])
    L = A**degree + chance.randint(1, 5) * A
    ours, theirs = commutant.centralizer(L), commutant.centralizer(A)
    assert ours.complete and theirs.complete and ours.rank == theirs.rank
    assert len((L - "1/3").eigenring()) == L.order // ours.rank


@pytest.mark.parametrize(
    ("text", "dimension"),
    [
        ("D^2", 4),
        ("D^3 - 1", 3),
        ("D^2 + x", 1),
        ("D + x", 1),
        ("D^2 - 2/x^2", 4),
        ("x^2*D^2 + x*D", 2),
        ("D^2 - 12*wp(x) - c", 2),
        ("D^3 - 18/x^2*D - 12/x^3", 9),
        ("(D^2 + x^2)^2", 2),
        ("Dz^2 + 2*k^2*sech(k*z)^2 - 1", 2),
    ],
)
def test_eigenring(text, dimension):
    L = Operator(text)
    basis = L.eigenring()
    assert len(basis) == dimension and basis[0] == 1
    assert all(R.order < L.order and not (L * R) % L for R in basis)


@pytest.mark.parametrize("seed", range(12))
def test_the_solutions_of_an_operator_that_was_made_from_them(seed):
    chance, terms = random.Random(seed), TERMS[seed % len(TERMS)]
    first, second, third = (f"({t})" for t in chance.sample(terms, 3))
    f, g = Operator([f"{first} + 2*{second}"]), Operator([f"{third}/({first} + 3)"])
    D = Operator("D")
    L = (D * (1 / f)).lclm(D * (1 / g))
    curve = "(x, 4, 0)" if "wp" in first else "(x)"
    y, z = (Operator([str(found).replace("(x)", curve)]) for found in L.rational_solutions())
    assert (D * (1 / y)).lclm(D * (1 / z)) == L


def test_solutions_against_sympy():
    (y,) = Operator("(1 - x^2)*D^2 - 2*x*D + 30").rational_solutions()
    assert sympy.cancel(y / sympy.legendre(5, x)).is_Rational
    assert Operator("D^2 + 1").rational_solutions() == []
    assert Operator("D^3").rational_solutions() == [1, x, x**2]
    assert Operator("D^2 + 2*sech(x)^2 - 1").rational_solutions() == [sympy.sech(x)]


@pytest.mark.parametrize("method", ["eigenring", "rational_solutions"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("D^2 + x + exp(x)", "a field of one variable"),
        ("D^2 + u(x)", "is undefined"),
        ("x", "no D"),
        ("D^2 - 10^6*(10^6 + 1)/x^2", "over 2000 unknowns"),
    ],
)
def test_what_is_refused(method, text, cause):
    with pytest.raises(InputError, match=cause):
        getattr(Operator(text), method)()


def test_the_search_on_a_component_goes_on_where_the_eigenring_has_room():
    result = commutant.run(ansatz="((D^2 + x^3)^2 + 72*x)^2 + a*x", level=4)
    (point,) = result.components
    assert (point.centralizer.orders, point.centralizer.complete) == ([4, 34, 38], True)
    assert "Proved" in commutant.verify(result)


def test_the_kernel_over_the_rationals_is_the_general_one():
    A, R = Operator("D^2 + x"), Operator("D + 1/x")
    L = A.lclm(A.lclm(R) // R)
    rational, general = L.eigenring(), ("a" * L).eigenring()
    assert len(rational) == 4 and rational == general
