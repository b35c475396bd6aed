"""The centralizer of one operator, and the hierarchy. Neither needs a solver or a pipeline."""

from typing import Unpack

from commutant import limits
from commutant.api import requests
from commutant.api.operator import Operator, Source, input_of
from commutant.api.requests import Execution, Location
from commutant.api.results import Centralizer, Hierarchy
from commutant.errors import StorageError
from commutant.reading.inputs import Notation
from commutant.reading.where import Where
from commutant.results import hints
from commutant.workflow.answer_files import save_answer
from commutant.workflow.options import Options
from commutant.workflow.scheduler import execute_one
from commutant.workflow.single import hierarchy_task
from commutant.workflow.storage import user_folder
from commutant.workflow.validation import check_hierarchy, whole_number


def centralizer(
    operator: Source,
    *,
    field: str | None = None,
    max_order: int | None = None,
    factor: bool = False,
    spectrum: bool = False,
    out: Location | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    **options: Unpack[Execution],
) -> Centralizer:
    """The centralizer and spectral curve of an operator.

    Args:
        operator: An `Operator` of order at least 2, or whatever makes one.
        max_order: Look for the level up to this order, and no further.
        factor: Also give the right factor of L − λ over the spectral curve.
        spectrum: Also give the genus and singular points of the curve, and the eigenfunction.
        out: A folder for the JSON and a page.
        field, where, variable, coefficients_left: How the operator is read; see `Operator`.
        **options: `cache` and `timeout`, as for `run`.

    Returns:
        A `Centralizer`. Its `complete` says whether it is proved to be the whole one.

    >>> centralizer("(D^2 + x^3 + h)^2 + 2*x", cache=False).spectral_curve["plane"]
    G1**2 - L**3 + h
    """
    if max_order is not None:
        max_order = whole_number("the maximal order", max_order, 1, limits.LEVEL)
    folder = None if out is None else user_folder(out)

    def work(execution: Options) -> Centralizer:
        given = input_of(operator, Notation(field, where, variable, coefficients_left))
        for note in () if isinstance(operator, Operator) else given.notes:
            execution.observer.note(note)
        answer = requests.answer_for(given, execution, max_order, factor, spectrum)
        if factor and not answer.centralizer.basis:
            noted = answer.base_field.replace(notes=(*given.notes, hints.NO_CURVE))
            answer = answer.replace(base_field=noted)
            execution.observer.note(hints.NO_CURVE)
        result = Centralizer(answer)._in(given.field.symbols)._under(execution)
        if folder is not None:
            try:
                save_answer(answer, result._for_page(), folder, execution.observer)
            except StorageError as error:
                error.result = result
                raise
        return result

    return requests.computed(work, options)


def hierarchy(n: int, m: int, **options: Unpack[Execution]) -> Hierarchy:
    """Wilson's Pₘ and the Gelfand-Dickey polynomials for the generic operator of order n.

    Args:
        n: The order of L = Dⁿ + u₂Dⁿ⁻² + … + uₙ.
        m: The order of Pₘ, the differential part of L^(m/n).
        **options: `cache` and `timeout`, as for `run`.

    Returns:
        A `Hierarchy`, with the coefficients of Pₘ and of [Pₘ, L].

    >>> hierarchy(2, 3, cache=False).H
    [3*u2_0*u2_1/2 + u2_3/4]
    """
    n, m = whole_number("n", n, 2, limits.ORDER), whole_number("M", m, 1, limits.LEVEL)
    check_hierarchy(n, m)
    return requests.computed(lambda how: Hierarchy(execute_one(hierarchy_task(n, m), how)), options)
