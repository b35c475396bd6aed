"""From a case to its pipeline. This reads the ansatz, so it runs where it can be stopped."""

from dataclasses import replace

from commutant import formats
from commutant.coefficients.ansatz import read_ansatz
from commutant.records.base import curve_fields
from commutant.records.families import Problem
from commutant.varieties.boundaries import boundaries
from commutant.workflow.cases import Case
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.routes import Route, choose_route


def planned(
    case: Case,
    method: str = "auto",
    solver: str = "auto",
    curve: bool = False,
    spectrum: bool = False,
) -> Pipeline:
    def bare(case: Case, route: Route) -> Pipeline:
        return Pipeline(case, route, _problem(case, route), curve, spectrum)

    def with_boundaries(case: Case, route: Route) -> Pipeline:
        # The closed form needs a pole that the smaller family may lack.
        general, found = replace(route, closed_pole=False, starts=0), boundaries(case.ansatz)
        solved = {where: bare(replace(case, ansatz=a), general) for where, a in found if a}
        unsolved = [where for where, ansatz in found if ansatz is None]
        return replace(bare(case, route), boundaries=solved, unsolved=unsolved)

    pipeline = with_boundaries(case, choose_route(case, method, solver))
    if other := pipeline.route.is_auto and case.in_symmetric_functions():
        return replace(
            pipeline, symmetric=with_boundaries(other, choose_route(other, "auto", "auto"))
        )
    return pipeline


def _problem(case: Case, route: Route) -> Problem:
    ansatz = read_ansatz(case.ansatz)
    return Problem(
        schema=formats.RESULT,
        family=case.name,
        n=case.n,
        level=case.level,
        ansatz=case.ansatz.coefficients,
        parameters=tuple(ansatz.parameters),
        constants=tuple(ansatz.constants),
        **curve_fields(case.ansatz.definitions),
        abbreviations=dict(case.ansatz.definitions.meanings) or None,
        undefined=case.ansatz.undefined,
        symmetric=case.symmetric.functions if case.symmetric else None,
        method=route.method,
        solver=route.solver,
    )
