import pytest

import commutant
from commutant import CheckError, InputError
from commutant.operators.ring import Operator
from commutant.stages import integrable


@pytest.mark.parametrize(
    ("L", "other"),
    [
        ("D^3 + u*D + v", {"order": 4}),
        ("-Dz^2 + u", {"order": 5}),
        ("u^2*D^2", {"order": 3}),
        ("D^2 + u_x + v", {"P": "D^3 + u*D"}),
        ("D^2 + u + v", {"order": 3}),
        ("D^3 + (u + v)*D + u_x + 2*v_x", {"order": 2}),
        ("D^2 + u^2 + u_x", {"order": 3}),
        ("D^2 + u", {"P": "D^3 + v*D + w"}),
        ("D^2 + 2*sech(x + t)^2", {"order": 3}),
        ("D^2 + 2*sech(x + 2*t)^2", {"order": 3}),
    ],
)
@pytest.mark.slow
def test_a_lax_equation_is_proved_and_needs_each_of_its_lines(L, other):
    document = commutant.lax(L, **other).to_dict()
    assert "Proved exactly" in commutant.verify(document)
    for key in ("equations", "constraints"):
        for k, line in enumerate(lines := document.get(key, [])):
            for changed in ([], [line[:-1] + " + 1)"]):
                with pytest.raises(CheckError):
                    commutant.verify(document | {key: [*lines[:k], *changed, *lines[k + 1 :]]})


def test_an_equation_that_does_not_follow_is_noticed():
    document = commutant.lax("D^2 + u", "D^3 + v*D + w").to_dict()
    with pytest.raises(CheckError, match="does not imply"):
        more = [*document["equations"], "Eq(diff(v(x, t), t), 0)"]
        commutant.verify(document | {"equations": more})


@pytest.mark.parametrize(
    "make", [lambda: commutant.lax("D^2 + u", "D^3"), lambda: commutant.pair("D^2 + a*x", "D")]
)
def test_a_fault_in_what_made_the_answer_is_noticed(make, monkeypatch):
    original = Operator.commutator
    monkeypatch.setattr(Operator, "commutator", lambda a, b: original(b, a))
    with pytest.raises(CheckError):
        commutant.verify(make())


def test_so_is_a_wrong_power_of_the_root(monkeypatch):
    document = commutant.lax("D^2 + u", "D^3 + 3/2*u*D + 3/4*u_x + D").to_dict()
    monkeypatch.setattr(integrable, "flow", None)
    with pytest.raises(CheckError, match="`P` is wrong"):
        commutant.verify(document | {"order": 3})


@pytest.mark.parametrize("variable", ["(", "", "z|x", "D", "a b", "\\"])
def test_a_malformed_variable_is_bad_input(variable):
    results = (
        commutant.pair("D^2", "D"),
        commutant.centralizer("D^2"),
        commutant.run("rational", 2, 3),
    )
    for result in results:
        for use in (commutant.verify, commutant.load):
            with pytest.raises(InputError, match="variable"):
                use(result.to_dict() | {"variable": variable})
