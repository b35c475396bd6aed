"""The claims that a result of `run` makes about its components."""

from functools import partial

from commutant import limits
from commutant.algebra.linear import first_dependency
from commutant.coefficients.setting import Setting
from commutant.reading.ansatz import Ansatz, read_ansatz
from commutant.reading.operators import OperatorText
from commutant.varieties.families import FAMILIES, member
from commutant.verification.centralizer import CentralizerCheck
from commutant.verification.claims import Formulas, Record, claims_about, require
from commutant.verification.parallel import check_each


def check_result(result: Record, name: str, jobs: int) -> None:
    head, seen = {key: value for key, value in result.items() if key != "components"}, set[str]()
    numbered = list(enumerate(result["components"], start=1))
    with claims_about(name):
        _check_ansatz(head)
        for number, component in numbered:
            marks = {str(component["equations"]), str([component["point"], component.get("field")])}
            require(seen.isdisjoint(marks), f"component {number} is listed twice")
            seen |= marks
    check_each(partial(_check_numbered, head, name), numbered, jobs)


def _check_numbered(result: Record, name: str, numbered: tuple[int, Record]) -> None:
    with claims_about(f"{name}, component {numbered[0]}"):
        _check_component(numbered[1], result)


def _ansatz(result: Record) -> Ansatz:
    return read_ansatz(OperatorText(tuple(result["ansatz"]), Setting.of(result)))


def _check_ansatz(result: Record) -> None:
    n, family = result["n"], result["family"]
    require(len(result["ansatz"]) - 1 == n >= 2, f"the ansatz does not have order {n}")
    ansatz = _ansatz(result)
    names = [result["parameters"], result["constants"]]
    require(names == [ansatz.parameters, ansatz.constants], "the names are not the ansatz's")
    if family in FAMILIES:
        is_member = (
            n <= limits.FAMILY_ORDER
            and OperatorText.of(ansatz.operator, ansatz.scope) == member(family, n).ansatz
        )
        require(is_member, f"the ansatz is not that of the family {family}")


def _check_component(component: Record, result: Record) -> None:
    point, centralizer = component["point"], component["centralizer"]
    names = result["parameters"] + result["constants"]
    require(sorted(point) == sorted(names), "the point does not give each name a value")
    equations = component["equations"] + component["conditions"]
    setting = Setting.of(result, component)
    formulas = Formulas(centralizer, setting, [*result["ansatz"], *equations, *point.values()])
    free = [name for name in names if point[name] == name]
    require(set(formulas.scope.constants) <= {*free, *formulas.eigenvalues}, "a name has no value")
    for equation in equations:
        require(not formulas.element(equation), f"the point does not satisfy {equation[:80]} = 0")
    _check_size(component, result, formulas, free)
    is_singular = not formulas.at_point(_ansatz(result).discriminant)
    require(component["degenerate"] == is_singular, "`degenerate` is wrong")
    check = CentralizerCheck(centralizer, formulas)
    require(
        check.operator == formulas.operator(result["ansatz"]), "L is not the ansatz at the point"
    )
    check.check()
    require(centralizer.get("level") == result["level"], f"the level is not {result['level']}")


def _check_size(component: Record, result: Record, formulas: Formulas, free: list[str]) -> None:
    """Dimension and degree, and that the equations leave no further freedom."""
    field, stated = formulas.field, component["dimension"]
    require(stated == len(set(free) & set(result["parameters"])), f"the dimension is not {stated}")
    degree = 1
    if algebraic := component.get("field"):
        index = field.index(algebraic["generator"])
        factors = field.relations[index].factor()[1]
        require([e for _, e in factors] == [1], "the minimal polynomial is not irreducible")
        degree = int(field.relations[index].degrees()[index])
    require(component["degree"] == degree, f"the degree is not {component['degree']}")
    for key, names in (("equations", component["point"]), ("conditions", result["constants"])):
        bound = [name for name in names if name not in free]
        slopes = formulas.gradients(component[key], bound)
        require(first_dependency(slopes, len(bound), field) is None, f"one of the {key} is missing")
