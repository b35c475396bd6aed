import inspect

import pytest
import sympy

import commutant
from commutant import CommutantError, InputError, Operator
from support import DATA, read, x

D = Operator("D")


def test_arithmetic_with_text_numbers_and_sympy():
    assert (D - 1 / x) * (D + "1/x") == D**2 - 2 / x**2
    assert x * D - D * x == -1
    assert 2 * D + sympy.Rational(1, 2) - (1 - D) == "3 D - 1/2"
    assert (D**0, (D - D).order, D != "D^2") == (1, -1, True)


def test_application():
    assert Operator("D^2 - 2/x^2")(x**2) == 0
    assert Operator("D^2 - 6 wp(x)").apply(read("wp(x)")).expand() == read("-g2/2")
    t = sympy.Symbol("x", positive=True)
    assert Operator("x D")(sympy.sqrt(t)) == sympy.sqrt(t) / 2


def test_conversion():
    operator = Operator("D^2 + 2/cosh(x)^2")
    assert operator.to_sympy() == sympy.Symbol("D") ** 2 + 2 / sympy.cosh(x) ** 2
    assert operator._repr_latex_() == r"$\partial^{2} + \frac{2}{\cosh^{2}(x)}$"
    assert str(Operator("D^2 + wp(x, 0, 1)")) == "D^2 + wp(x, 0, 1)"


@pytest.mark.parametrize(
    "source",
    [[], 3, [object()], ["1) + (D"], [sympy.Symbol("D")], [sympy.Symbol("a + b")], [sympy.oo]],
)
def test_what_is_no_operator(source):
    with pytest.raises(InputError):
        Operator(source)


def test_operators_on_different_curves_do_not_mix():
    with pytest.raises(InputError, match="different fields"):
        Operator("wp(x, 0, 1)") + Operator("wp(x, 1, 0)")


def test_operators_on_a_component_know_its_field_and_curve():
    for result in (commutant.run("hyperbolic", 5, 3), commutant.run("elliptic", 3, 4)):
        found = result.components[-1].centralizer
        assert not found.operator.commutator(found.basis[0])
        assert commutant.centralizer(found.operator).orders == found.orders


def answers():
    return [
        commutant.run("elliptic", 3, 4, curve=True),
        commutant.centralizer("D^2 - 2 wp(x, 0, 1)", factor=True),
        commutant.hierarchy(3, 4),
        commutant.conjecture("rational", 2, "1..3"),
    ]


def test_results_load_back(tmp_path):
    for answer in answers():
        (tmp_path / "saved.json").write_text(answer.to_json())
        loaded = commutant.load(tmp_path / "saved.json")
        assert (type(loaded), loaded, str(loaded)) == (type(answer), answer, str(answer))


def test_results_display_as_mathematics():
    result, centralizer, hierarchy, _ = answers()
    assert r"\text{F2} & \text{1} & \text{(4, 8)}" in result._repr_latex_()
    assert r"\left(-6, 0\right)" in result.components[0]._repr_latex_()
    assert r"G_{1} &= \partial^{4}" in result.components[0].centralizer._repr_latex_()
    assert r"L &= \partial^{2} - 2 \wp(x; 0, 1)" in centralizer._repr_latex_()
    assert r"P_{4} &= \partial^{4} + \frac{4 u_{2}}{3} \partial^{2}" in hierarchy._repr_latex_()


def test_a_stopped_run_does_not_pass_for_an_empty_one():
    stopped = commutant.run("rational", 3, 7, until="ideal")
    assert not stopped.complete
    with pytest.raises(CommutantError, match="stopped"):
        _ = stopped.components


def test_a_misspelt_option_is_not_ignored():
    with pytest.raises(TypeError, match="solvr"):
        commutant.run("rational", 3, 7, solvr="msolve")


def test_nothing_released_is_gone():
    """Each line of the file is a public name, then its attributes or its parameters in order."""
    for line in (DATA / "released" / "api.txt").read_text().splitlines():
        name, *members = line.split()
        exported = getattr(commutant, name)
        if inspect.isclass(exported):
            assert set(members) <= set(dir(exported))
        else:
            assert list(inspect.signature(exported).parameters)[: len(members)] == members


def _public():
    for name in commutant.__all__:
        yield (exported := getattr(commutant, name))
        methods = inspect.getmembers(exported, inspect.isfunction)
        yield from (method for word, method in methods if not word.startswith("_"))


@pytest.mark.parametrize("exported", dict.fromkeys(_public()), ids=lambda each: each.__qualname__)
def test_help_names_each_argument_and_has_an_example(exported):
    assert ">>>" in exported.__doc__
    function = exported.__init__ if inspect.isclass(exported) else exported
    if inspect.isfunction(function):
        arguments = inspect.signature(function).parameters.keys() - {"self"}
        assert [name for name in arguments if name not in exported.__doc__] == []
