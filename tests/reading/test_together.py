"""The texts of one command are one problem, and no role is silent."""

import json
import random
import re
import warnings
from fractions import Fraction

import pytest
import sympy

import commutant
from commutant import InputError, Operator, lax, pair
from support import DATA, read

SAMPLES = json.loads((DATA / "together.json").read_text())


def answer(done):
    return {
        key: value
        for key, value in done.json().items()
        if key not in ("notes", "seeds", "variable")
    }


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: " ".join(sample["argv"])[:50])
def test_sample(cli, sample):
    done, allowed = cli(*sample["argv"], "--json"), sample["expect"].split(" or ")
    if done.status:
        assert "refusal" in allowed and sample["names"] in done.err
    elif "note" not in allowed or not any(
        sample["names"] in n for n in done.json().get("notes", ())
    ):
        assert "answer" in allowed
        ours, theirs = answer(done), answer(cli(*sample.get("same_as", sample["argv"]), "--json"))
        assert ours | {"order": 0} == theirs | {"order": 0}
        assert commutant.verify(done.out)


u, v, m = (sympy.Function(name)(*sympy.symbols("x t")) for name in "uvm")
KDV = {u: 6 * u * u.diff("x") - u.diff("x", 3)}
CAMASSA_HOLM = {m: -u * m.diff("x") - 2 * u.diff("x") * m}
FLOWS = [
    (
        ["D^2 + 2*v*D"],
        {"order": 3, "projection": 1},
        {v: v.diff("x", 3) / 4 - 3 * v**2 * v.diff("x") / 2},
    ),
    (["u^2*D^2"], {"order": 3, "projection": 2}, {u: u**3 * u.diff("x", 3) / 4}),
    (["-D^2 + u", "(2*u + 4*lambda)*D - u_x"], {"spectral": "lambda"}, KDV),
    (["-D^2 + u", "(2*u + 4*E)*D - u_x"], {"spectral": "E"}, KDV),
    (
        [r"\psi_t = (2u + 4\lambda)\psi_x - u_x\psi, \quad -\psi_{xx} + u\psi = \lambda\psi"],
        {},
        KDV,
    ),
    (
        [
            r"L\psi = \lambda\psi, \psi_t = P\psi, "
            r"L = -\partial^2 + u, P = -4\partial^3 + 6u\partial + 3u_x"
        ],
        {},
        KDV,
    ),
    (["B = -4*D^3 + 3*(u*D + D*u), L = -D^2 + u"], {}, KDV),
    (["D^2 - 1/4 - lambda*m", "(1/(2*lambda) - u)*D + u_x/2"], {"spectral": "λ"}, CAMASSA_HOLM),
    (
        [
            r"\psi_{xx} - \psi/4 = \lambda m\psi",
            r"\partial_t\psi = (\frac{1}{2\lambda} - u)\psi_x + \frac12 u_x\psi",
        ],
        {},
        CAMASSA_HOLM,
    ),
]


@pytest.mark.parametrize(("texts", "options", "rates"), FLOWS)
def test_flow(texts, options, rates):
    found = lax(*texts, **options)
    assert {e.lhs: e.rhs.expand() for e in found.equations} == {
        f.diff("t"): r.expand() for f, r in rates.items()
    }
    momentum = m.diff("x") - u.diff("x") + u.diff("x", 3)
    factors = [sympy.cancel((c.lhs - c.rhs) / momentum).is_Rational for c in found.constraints]
    assert factors == [True] * (m in rates)
    assert "Proved" in commutant.verify(found)


@pytest.mark.parametrize("index", [0, 1, 2, 7])
def test_a_flow_is_not_verified_without_its_option(index):
    texts, options, _ = FLOWS[index]
    keys = lax(*texts, **options).to_dict()
    keys.pop("projection", None), keys.pop("spectral", None)
    with pytest.raises(commutant.CheckError):
        commutant.verify(json.dumps(keys))


@pytest.mark.parametrize("index", [0, 1, 2, 3])
def test_the_option_that_a_note_names_gives_the_flow(cli, index):
    texts, options, _ = FLOWS[index]
    words = ["lax", *texts, *["--order", "3"] * ("order" in options), "--json"]
    (note,) = cli(*words).json()["notes"]
    followed = cli(*words, *re.search(r"give (--\w+) (\w+)", note).groups()).json()
    assert followed["equations"] == lax(*texts, **options).to_dict()["equations"]
    assert "notes" not in followed


@pytest.mark.parametrize(
    ("typed", "advice", "followed", "meant"),
    [
        ("lax;D^2 + f;D", "write f(x, t)", "lax;D^2 + f(x, t);D", "lax;D^2 + f;D + 0*f_x"),
        ("pair;D^2 + u;D", "write u(x)", "pair;D^2 + u(x);D", "pair;D^2 + u;D + 0*u_x"),
        ("pair;f'' + x*f;D", "write L[f] = …", "pair;L[f] = f'' + x*f;D", "pair;D^2 + x;D"),
        ("pair;(D^2 + x)*g;D", "write L[g] = …", "pair;L[g] = (D^2 + x)*g;D", "pair;D^2 + x;D"),
        (r"pair;D + \frac12(\partial u(x));D", "write u_x", "pair;D + u_x/2;D", "pair;D + u'/2;D"),
        (
            r"pair;\partial + 1/2m;x",
            "write /(2m)",
            r"pair;\partial + 1/(2m);x",
            "pair;D + 1/(2*m);x",
        ),
        ("pair;D + u_x + u_2x;D", "write u_{xx}", "pair;D + u_x + u_{xx};D", "pair;D + u' + u'';D"),
        ("darboux;D^2;z", "--variable", "darboux;D^2;z;--variable;z", "darboux;Dz^2;z"),
    ],
)
def test_the_advice_of_a_note_leads_to_what_was_meant(cli, typed, advice, followed, meant):
    first, second, third = (cli(*words.split(";"), "--json") for words in (typed, followed, meant))
    assert any(advice in note for note in first.json()["notes"])
    assert answer(first) != answer(second) == answer(third)


def test_each_answer_says_what_the_names_were_taken_for(cli):
    for language in ("text", "latex", "maple"):
        line = "Read with the variable z; the time t; the function u; the constants a, b."
        assert line in cli("lax", "Dz^2 + a*u", "b*Dz", "--format", language).out
    assert "the variable x; no functions; the constant k." in cli("darboux", "D^2", "cosh(k*x)").out
    assert (
        "it was read as exp(2*x) + 1, in the variable x"
        in cli("darboux", "D^2, a = 2", "e^(a x) + 1").err
    )


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_where_a_definition_stands_changes_no_verdict(seed):
    chance = random.Random(seed)
    c = chance.choice([-2, -2, 1])
    V, slope = chance.choice([("1/x^2", "-2/x^3"), ("wp(x)", "wp'(x)"), ("exp(2*x)", "2*exp(2*x)")])
    A, B = f"D^2 + {c}*({V})", f"D^3 + 3/2*{c}*({V})*D + 3/4*{c}*({slope})"
    expected = pair(A, B)
    assert expected.commutes == (c == -2 and "exp" not in V)
    f, name = chance.choice(["y", "f", "w", "psi"]), chance.choice("uqV")
    forms = [
        [f"D^2 + {name}", f"D^3 + 3/2*{name}*D + 3/4*{name}_x"],
        [
            f"L[{f}] = {f}'' + {name}*{f}",
            f"M[{f}] = diff({f}, x, 3) + 3/2*{name}*{f}' + 3/4*{name}'*{f}",
        ],
        [f"A = D^2 + {name}", f"B = D*A + {name}/2*D - {name}_x/4"],
    ]
    for texts in forms:
        for definition in (f"{name} = c*({V})", f"c = {c}"):
            texts[chance.randrange(2)] += f", {definition}"
        found, exchanged = pair(*texts), pair(*texts[::-1])
        assert (found.A, found.B) == (expected.A, expected.B) == (exchanged.B, exchanged.A)
        assert found.commutes == exchanged.commutes == expected.commutes
    assert pair("; ".join(forms[2])).B == expected.B


def test_a_text_in_arithmetic_has_the_roles_of_the_other_operand():
    L, D = Operator("D^2 + u(x)"), Operator("D")
    assert L + "u'(x)" == L + "u_x" == L + "u'" == L + D.commutator(L)
    assert L - "u" == D**2 and (L + "v'(x)").coefficients[1] == 0
    assert D * "y'' + x*y" == D * (D**2 + "x")
    assert (lax("D^2 + u", order=3).L - "u") == D**2


@pytest.mark.parametrize(
    "coefficients",
    [
        ["u'(x)"],
        ["y''(x) + x*y(x)"],
        ["psi(x, t)"],
        ["y(x)", "y'(x)"],
        ["u'(x)*v'(x)"],
        ["cos(a)"],
        ["f(x)", 1],
        ["wp'(x)"],
        ["y", 0, "y"],
    ],
)
def test_repr_reads_back(coefficients):
    with warnings.catch_warnings(action="ignore"):
        for variable in ("x", "z"):
            texts = [re.sub(r"\bx\b", variable, str(c)) for c in coefficients]
            A = Operator(texts, variable=variable)
            again = eval(repr(A), {"Operator": Operator})
            assert again.coefficients == A.coefficients and again.variable == variable


@pytest.mark.parametrize("name", ["sn", "cn", "dn", "cd", "sc", "ds", "nd"])
@pytest.mark.parametrize("count", [1, 2, -1])
def test_a_shift_by_quarter_periods(name, count):
    import mpmath

    (value,) = Operator([f"{name}(x + {count}*K(k), k)"]).subs({"k": "3/5"}).explicit()
    expected = mpmath.ellipfun(name, 0.3 + count * mpmath.ellipk(0.36), k=0.6)
    assert complex(value.subs("x", 0.3).evalf()) == pytest.approx(complex(expected))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["pair", "D + u + u_2 + u_{2x}", "D"], "could be a derivative of u or of u_2"),
        (["pair", "D, a = 1", "D + x"], "a is defined, but"),
        (["pair", "D^2"], "two operators are needed"),
        (["pair", "A = D, B = x*D, C = D^2"], "third operator"),
        (["lax", "D^2 + u", "D", "--projection", "1"], "needs the order"),
        (["lax", "D^2 + u", "--order", "3", "--projection", "4"], "the projection"),
        (["lax", "D^2 + u", "exp(k*x)*D", "--spectral", "k"], "outside all functions"),
        (["lax", "D^2 + u", "D", "--spectral", "t"], "cannot be called"),
        (["centralizer", "D^2 + sn(x + K(a), k)"], "quarter period"),
    ],
)
def test_what_is_refused(cli, words, cause):
    assert cause in cli(*words).err


def test_the_adjoint_of_a_series():
    L = Operator("D^2 + u(x)")
    root = L ** Fraction(1, 2)
    assert [root.adjoint().coefficient(k) + root.coefficient(k) for k in range(-5, 2)] == [0] * 7
    A, B = Operator("D + x") ** -1, root * "x"
    difference = (A * B).adjoint() - B.adjoint() * A.adjoint()
    assert not any(difference.coefficient(k) for k in range(-4, 1))
    assert read(root.format("maple").split(" + O(")[0]).coeff("Dx", -1) == read("u(x)/2")
    with pytest.raises(InputError):
        root.format("fortran")
