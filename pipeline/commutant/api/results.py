"""The results of run, centralizer, hierarchy and conjecture, as objects."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from commutant.api import requests
from commutant.api.operator import Operator, constant
from commutant.api.views import Displayed, Key, Keys, View, as_record, symbolic
from commutant.coefficients.joins import shared_symbols
from commutant.coefficients.operators import OperatorText
from commutant.errors import CommutantError, TimeLimitError
from commutant.formulas.names import exchange
from commutant.formulas.numerical import value
from commutant.reading.inputs import Input
from commutant.records import documents
from commutant.records.base import Texts
from commutant.records.centralizers import Answer
from commutant.records.display import Display, ShownAnswer, ShownRun
from commutant.records.families import Boundary as BoundaryRecord
from commutant.records.families import Component as ComponentRecord
from commutant.records.families import Run, Runs
from commutant.records.integrable import Hierarchy as HierarchyRecord
from commutant.records.sweeps import Sweep as SweepRecord
from commutant.records.variable import exchanged, in_x
from commutant.reports import notebook, points, programs, terminal, tex
from commutant.reports.width import fitted
from commutant.results import answers, asked, claims
from commutant.results.families import families
from commutant.stages import display
from commutant.stages.answers import answer_on, text_in_x
from commutant.stages.bands import numbered_root
from commutant.workflow.validation import one_of
from commutant.writing.languages import LANGUAGES

if TYPE_CHECKING:
    from commutant.api.integrable import Lax


class Centralizer(Displayed[Answer]):
    """The filtered basis G1, G2, … of the centralizer of `operator`.

    `centralizer` and `load` make one. Its `record` is the dictionary of its JSON.

    Attributes:
        basis, orders: The G's, which with 1 are a basis over the polynomials in L; their orders.
        level, rank: The least of the orders, or None; their gcd with that of L.
        complete: Whether this is proved to be the whole centralizer, by `proof` if the rank is not
            1. Otherwise the search went up to `searched_to`, and `possible_ranks` remain.
        eigenring, obstacle: If it is not complete, the bound from an eigenring, or why none is had.
        relations: The G's that are polynomials in the others, but for any that are `undecided`.
        spectral_curve, right_factor: The ideal of all relations, and the factor of L − λ over it.
        poles: The exponents at each pole of the normal form.
        adjoined: The root of the leading coefficient, if the field lacked it.
        variable, notes: The name of the variable, and the doubts about how the operator was read.

    >>> from commutant import centralizer
    >>> found = centralizer("D^2 - 2/x^2", cache=False)
    >>> found.level, found.complete, found.basis
    (3, True, [Operator('D^3 - 3/x^2*D + 3/x^3')])
    """

    level = Key[int | None]()
    orders = Key[list[int]]()
    rank = Key[int]()
    complete = Key[bool]()
    searched_to = Key[int]()
    relations = Key[list[Any]](formulas=True)
    undecided = Key[list[str] | None]()
    proof = Key[list[dict[str, Any]]]()
    possible_ranks = Key[list[int]]()
    eigenring = Key[dict[str, Any] | None]()
    obstacle = Key[str | None]()
    adjoined = Key[dict[str, Any] | None]()
    right_factor = Key[list[Any] | None](formulas=True)
    variable = Key[str]()
    notes = Key[list[str]]()

    def __init__(self, record: Answer | Keys) -> None:
        self._record = record if isinstance(record, Answer) else documents.answer_of(record)

    @cached_property
    def _shown(self) -> ShownAnswer:
        found = self._display("the operator", display.of_answer, display.question(self._record))
        return ShownAnswer.of(self._record, found)

    def _for_page(self) -> ShownAnswer:
        shown, field = self._shown, self._record.base_field
        if (
            not (curve := shown.centralizer.spectral_curve)
            or field.constants
            or field.definitions.tower
        ):
            return shown
        turns = self._display("the operator", display.of_curve, curve).turns
        return shown.replace(display=shown.display.replace(turns=turns))

    def _numbers(self) -> tuple[Texts, Texts]:
        return self._record.centralizer.operator, self._record.base_field.numbers

    @cached_property
    def operator(self) -> Operator:
        return self._operator(self._record.centralizer.operator)

    @cached_property
    def basis(self) -> list[Operator]:
        return [self._operator(g.coefficients) for g in self._record.centralizer.basis]

    @property
    def spectral_curve(self) -> dict[str, Any] | None:
        """The keys of the JSON, and at a positive genus also the `logarithmic_derivative`."""
        found = self._record.centralizer
        if found.spectral_curve is None:
            return None
        keys = documents.to_dict(
            found.spectral_curve.replace(band_edges=None, edge_eigenfunctions=None)
        )
        if slope := answers.slope_from_factor(found):
            keys["logarithmic_derivative"] = slope
        curve: dict[str, Any] = symbolic(keys, self._sympy_names)
        if edges := found.spectral_curve.band_edges:
            curve["band_edges"] = [self._edge(edge) for edge in edges]
            if functions := found.spectral_curve.edge_eigenfunctions:
                curve["edge_eigenfunctions"] = list(map(self._at_edge, functions, edges))
        return curve

    def _at_edge(self, function: str, edge: str) -> Any:
        if not numbered_root(edge):
            return symbolic(function, self._sympy_names)
        return symbolic(function.replace(edge, "L"), {**self._sympy_names, "L": self._edge(edge)})

    def _edge(self, edge: str) -> Any:
        from sympy import CRootOf

        if root := numbered_root(edge):
            return CRootOf(symbolic(root[0], self._sympy_names), root[1])
        return symbolic(edge, self._sympy_names)

    def eigenfunction(self, value: Any, sheet: int = 0) -> Any:
        """A ψ with Lψ = `value`·ψ, which SymPy can differentiate and evaluate.

        It needs rank 1 and `spectrum=True`. The `sheet`, from 0 to n − 1, chooses among the points
        of the curve over that value.

        >>> from commutant import centralizer
        >>> centralizer("D^2 - 2/x^2", spectrum=True, cache=False).eigenfunction(4)
        (2 - 1/x)*exp(2*x)
        """
        from commutant.api import spectrum

        return spectrum.eigenfunction(self._record, value, sheet, self._sympy_names)

    def quasimomentum(self, value: Any, sheet: int = 0) -> float | complex:
        """The k with ψ(x + T) = exp(ikT)·ψ(x), for the least real period T, in floating point.

        The `value` and the `sheet` are those of `eigenfunction`. In a band k is real.

        >>> from commutant import centralizer
        >>> found = centralizer("-D^2 + 3*sn(x|1/2)^2", spectrum=True, cache=False)
        >>> round(abs(found.quasimomentum(4)), 6)
        0.203577
        """
        from commutant.api import spectrum

        return spectrum.quasimomentum(self._record, value, sheet, self._sympy_names)

    def explicit(self, formula: Any) -> Any:
        """A `formula` of this answer, or a list of them, in functions that have values.

        >>> from commutant import centralizer
        >>> found = centralizer("D^2 - 2*wp(x, 4, 0)", factor=True, cache=False)
        >>> found.explicit(found.right_factor)[0].subs({"L": 0, "G1": 0, "x": 0.5}).evalf(5)
        1.9502
        """
        from commutant.api import spectrum

        return spectrum.explicit(formula, self._record, self._sympy_names)

    @property
    def poles(self) -> list[dict[str, Any]]:
        """Where `function` has `value`, or is infinite: `exponents`, and `equations` for others."""
        keys = [documents.to_dict(pole) for pole in self._shown.display.poles]
        return list(symbolic(keys, self._sympy_names))

    @property
    def flags(self) -> list[dict[int, Any]]:
        """For each G, the non-zero cⱼ in G = B_order + Σ cⱼBⱼ."""
        basis = self._record.centralizer.basis
        return [
            {int(j): symbolic(c, self._sympy_names) for j, c in element.flag.items()}
            for element in basis
        ]

    def format(self, language: str = "text") -> str:
        """The whole answer in a `language`: text, latex, maple, sage or mathematica.

        >>> from commutant import centralizer
        >>> centralizer("D^2 - 2/x^2", cache=False).format("maple").splitlines()[2:4]
        ['L := Dx^2 - 2/x^2;', 'G1 := Dx^3 - 3/x^2*Dx + 3/x^3;']
        """
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return terminal.answer_text(self._shown)
        rules = self._derivatives(self._record.base_field, language)
        shown = self._shown.replace(display=self._shown.display.replace(derivatives=rules))
        return programs.centralizer_program(shown, language)

    def __str__(self) -> str:
        return self.format()

    def _blocks(self) -> list[notebook.Block]:
        return notebook.answer_blocks(self._shown)

    def _summary(self) -> Iterable[str]:
        return map(str, answers.in_short(self._record))

    def _operator(self, coefficients: Texts) -> Operator:
        field = self._record.base_field
        return Operator._stored(text_in_x(coefficients, field), field.variable, self._symbols)


class Component(Displayed[ComponentRecord]):
    """A component of the level variety, irreducible over ℚ.

    A `Result` makes these, from the `record` of the component and that of the `result`.

    Attributes:
        equations, dimension, degree: Its prime ideal, its dimension, its number of conjugates.
        point, field: Its general point, and the algebraic generator that this needs, if any.
        conditions, degenerate: What it asks of the constants; whether the curve is then singular.
        may_be_empty: True if it is not decided whether any constants satisfy the conditions.
        excluded: The equations of each part of it that has a lower level, or no operator.
        centralizer: That of the general point. `at` gives that of a special one.

    >>> from commutant import run
    >>> (component,) = run("elliptic", 2, 3, cache=False).components
    >>> component.point["a2"], component.centralizer.orders
    (-2, [3])
    """

    dimension = Key[int]()
    degree = Key[int]()
    degenerate = Key[bool]()
    may_be_empty = Key[bool]()
    equations = Key[list[Any]](formulas=True)
    conditions = Key[list[Any]](formulas=True)
    excluded = Key[list[list[Any]]](formulas=True)
    point = Key[dict[str, Any]](formulas=True)
    field = Key[dict[str, Any] | None](formulas=True)

    def __init__(self, record: ComponentRecord | Keys, result: Run | Keys) -> None:
        self._record, self._result = as_record(record, ComponentRecord), as_record(result, Run)
        self._family = Result(self._result)

    def _numbers(self) -> tuple[Texts, Texts]:
        return self._result.ansatz, self._result.numbers

    @cached_property
    def centralizer(self) -> Centralizer:
        return Centralizer(answer_on(self._record, self._result))._in(self._symbols)

    @property
    def numerical(self) -> list[dict[str, Any]]:
        """For each conjugate of an irrational point, its coordinates to 12 digits."""
        rows = (
            {name: value(text) for name, text in row.items()}
            for row in self._record.numerical or ()
        )
        return [
            {name: z.real if z and not z.imag else z for name, z in row.items()} for row in rows
        ]

    def at(self, **values: Any) -> Centralizer:
        """The centralizer where these names have these `values`, on this component.

        >>> from commutant import run
        >>> (line,) = run(ansatz="D^2 + a/x^2 + b", level=3, cache=False).components
        >>> line.at(b=1).operator
        Operator('D^2 + 1 - 2/x^2')
        """
        from commutant.varieties.special import operator_at

        variable = self._result.variable
        given = {exchange(name, variable): constant(v, variable) for name, v in values.items()}
        texts = {name: value._text.coefficients[0] for name, value in given.items()}
        symbols = shared_symbols([self._symbols, *(v._sympy_names for v in given.values())])
        problem = in_x(self._result.replace(components=None))
        text = operator_at(exchanged(self._record, variable), problem, texts)
        operator = Input(Operator._stored(text, variable, symbols)._value, self._result.notes)
        answer = requests.answer_for(operator, requests.options_from({}), None, False, False)
        return Centralizer(answer)._in(symbols)

    def __str__(self) -> str:
        return str(claims.of_component(self._record, self._family._shown))

    def _blocks(self) -> list[notebook.Block]:
        return [
            claims.of_component(self._record, self._family._shown),
            *claims.equations(self._record),
        ]


@dataclass(frozen=True)
class Family:
    """A row of the paper's table: the components with the same orders, on the same curves.

    Attributes:
        number, cases: Its place in the table, and the text that counts its operators.
        orders: Those of the filtered basis.
        conditions, degenerate: What it asks of the constants; whether the curve is then singular.
        components: Its components.
    """

    number: int
    cases: str
    orders: list[int]
    conditions: list[Any]
    degenerate: bool
    components: list[Component]


class Result(Displayed[Run]):
    """The operators of one family that have level exactly M.

    `run` and `load` make one. Its `record` is the dictionary of its JSON.

    Attributes:
        family, ansatz, n, level, variable: What was asked.
        parameters, constants: The names that are solved for, and those that fix the functions.
        components, families: The irreducible components, and the rows of the paper's table.
        complete: False if a numerical solver may have missed points.
        boundaries: A result, with `where`, for each set of constants that is a smaller family.
        not_covered: The equations of the constants about which the answer says nothing.
        abbreviations: What names such as w1 stand for.
        symmetric: The elementary symmetric functions, if the answer is in such, by their names.
        method, solver, notes: The route that was taken, and the doubts about the reading.
        error, partial: Why the run did not finish, and what it had found by then.

    >>> from commutant import run
    >>> result = run("rational", 3, 4, cache=False)
    >>> [(family.cases, family.orders) for family in result.families]
    [('2', [4, 5]), ('1', [4, 8])]
    """

    family = Key[str]()
    n = Key[int]()
    level = Key[int]()
    parameters = Key[list[str]]()
    constants = Key[list[str]]()
    method = Key[str]()
    solver = Key[str]()
    complete = Key[bool]()
    abbreviations = Key[dict[str, Any] | None](formulas=True)
    symmetric = Key[dict[str, Any] | None](formulas=True)
    not_covered = Key[list[list[Any]]](formulas=True)
    variable = Key[str]()
    notes = Key[list[str]]()
    error = Key[str | None]()
    partial = Key[dict[str, Any] | None]()

    def __init__(self, record: Run | Keys) -> None:
        self._record = as_record(record, Run)

    @cached_property
    def _shown(self) -> ShownRun:
        record = self._record
        return ShownRun.of(
            record, self._display(record.title, display.of_run, display.outline(record))
        )

    def _component(self, record: ComponentRecord) -> Component:
        component = Component(record, self._record)._in(self._symbols)
        component._family = self
        return component

    def _numbers(self) -> tuple[Texts, Texts]:
        return self._record.ansatz, self._record.numbers

    @cached_property
    def ansatz(self) -> Operator:
        problem = in_x(self._record.replace(components=None))
        text = OperatorText(problem.ansatz, problem.definitions)
        return Operator._stored(text, self.variable, self._symbols)

    @cached_property
    def components(self) -> list[Component]:
        """An unfinished case raises, so that it cannot pass for an empty one."""
        if self._record.components is None:
            raise CommutantError(self.error or "the run was stopped before the stage solve")
        return list(map(self._component, self._record.components))

    @cached_property
    def boundaries(self) -> list[Boundary]:
        """The smaller families at constants where one of the `abbreviations` is infinite."""
        found = (Boundary(each, self._record) for each in self._record.boundaries)
        return [each._in(self._symbols)._under(self._options) for each in found]

    @cached_property
    def families(self) -> list[Family]:
        views, record = iter(self.components), self._shown
        rows = [(row, [next(views) for _ in row.components]) for row in families(record)]
        return [
            Family(
                row.number,
                claims.cases(row, record),
                list(row.orders),
                own[0].conditions,
                row.degenerate,
                own,
            )
            for row, own in rows
        ]

    def format(self, language: str = "text") -> str:
        """In a `language`: text; or latex, maple, sage or mathematica, with each centralizer.

        >>> from commutant import run
        >>> run("rational", 2, 3, cache=False).format("maple").splitlines()[-1]
        'G1 := Dx^3 - 3/x^2*Dx + 3/x^3;'
        """
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return str(self)
        shown = self._shown
        return self._options.limited(lambda _: "".join(program_of(shown, language)))

    def __str__(self) -> str:
        return terminal.run_text(self._shown)

    def _blocks(self) -> list[notebook.Block]:
        return notebook.run_blocks(self._shown)


class Results(list[Result]):
    """A list that Jupyter shows as its members, one under another."""

    def _repr_markdown_(self) -> str:
        return "\n\n---\n\n".join(each._repr_markdown_() for each in self)


def results_of(record: Runs) -> list[Result]:
    return Results(map(Result, record.results))


def program_of(result: ShownRun, language: str) -> Iterator[str]:
    """In pieces, of which none has more than one centralizer."""
    said = [f"{result.title}: {asked.ansatz(result)}"]
    said += map(str, (*asked.of_reading(result), *asked.of_abbreviations(result)))
    said += map(str, claims.findings(result))
    yield "\n".join(programs.commented(line, language) for line in said)
    if not result.is_finished:
        return
    if language == "latex":
        yield f"\n\n{tex.table_file(result)}"
    for family in (result, *(inner for _, inner in result.at_boundaries())):
        for component in family.found:
            heading = programs.commented(str(claims.of_component(component, family)), language)
            answer = answer_on(component, family)
            shown = ShownAnswer.of(answer, display.for_program(in_x(answer), language))
            yield f"\n\n{heading}\n{programs.centralizer_program(shown, language)}"


class Boundary(Result):
    """A result for the smaller family where the expressions in `where` vanish, up to periods."""

    def __init__(self, record: BoundaryRecord, result: Run) -> None:
        super().__init__(record.within(result))
        self._where = record.where

    @property
    def where(self) -> list[Any]:
        return [symbolic(text, self._sympy_names) for text in self._where]


class Hierarchy(Displayed[HierarchyRecord]):
    """Wilson's Pₘ and the H_{k,m} in [Pₘ, L] = Σ H_{k,m} Dᵏ, in the symbols u2_0, u2_1, ….

    `hierarchy` and `load` make one. Its `record` is the dictionary of its JSON. `n` and `m` are
    the orders of L and Pₘ. `P` and `H` list coefficients, order 0 first, and uj_k is the k-th
    derivative of uⱼ.

    >>> from commutant import hierarchy
    >>> hierarchy(2, 3, cache=False).P
    [3*u2_1/4, 3*u2_0/2, 0, 1]
    """

    n = Key[int]()
    m = Key[int]()
    P = Key[list[Any]](formulas=True)
    H = Key[list[Any]](formulas=True)

    def __init__(self, record: HierarchyRecord | Keys) -> None:
        self._record = as_record(record, HierarchyRecord)

    @cached_property
    def lax(self) -> Lax:
        """The same flow as evolution equations, in u2(x, t), …, un(x, t)."""
        from commutant.api.integrable import lax

        terms = (f" + u{j}(x, t)*D^{self.n - j}" for j in range(2, self.n + 1))
        return lax(f"D^{self.n}{''.join(terms)}", order=self.m, cache=False)

    def format(self, language: str = "text") -> str:
        """Pₘ and the H's in a `language`: text, latex, maple, sage or mathematica.

        >>> from commutant import hierarchy
        >>> hierarchy(2, 3, cache=False).format().splitlines()[-1]
        'H_0 = 3*u2_0*u2_1/2 + u2_3/4'
        """
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return terminal.hierarchy_text(self._record)
        return programs.hierarchy_program(self._record, language)

    def __str__(self) -> str:
        return self.format()

    def _blocks(self) -> list[notebook.Block]:
        return [notebook.displayed(programs.hierarchy_rows(self._record))]


class Sweep(View[SweepRecord]):
    """The verdicts on the conjecture over a grid of cases.

    `conjecture` and `load` make one. Its `record` is the dictionary of its JSON. Each of `cases` is
    a dictionary, with the `verdict`, the `point_set`, and a `witness` if the conjecture fails.

    >>> from commutant import conjecture
    >>> conjecture("rational", 3, 4, cache=False).cases[0]["points"]
    3
    """

    cases = Key[list[dict[str, Any]]]()

    def __init__(self, record: SweepRecord | Keys) -> None:
        self._record = as_record(record, SweepRecord)

    @property
    def points(self) -> list[dict[str, Any]]:
        """The rows of points.csv, which `pandas.DataFrame` takes. A blank cell is None."""
        return points.as_dictionaries(list(map(points.of_verdict, self._record.cases)))

    def __str__(self) -> str:
        return terminal.conjecture_text(self._record, self._witnesses)

    @cached_property
    def _witnesses(self) -> Display:
        """Where time runs out, they are shown in canonical text."""
        cases = tuple(case.replace(point_set=None) for case in self._record.cases)
        with contextlib.suppress(TimeLimitError):
            if any(case.witness for case in cases):
                return self._display(
                    "the sweep", display.of_sweep, self._record.replace(cases=cases)
                )
        return Display(inner=(Display(),) * len(cases))

    def _for_terminal(self, language: str) -> str:
        return fitted(str(self))

    def _repr_markdown_(self) -> str:
        return notebook.sweep_markdown(self._record)
