"""Results as objects. Each is a view of its JSON, with SymPy expressions made on demand."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Generic, TypeVar, overload

from commutant.api.operator import Operator
from commutant.coefficients.setting import Setting
from commutant.errors import CommutantError
from commutant.reading.operators import OperatorText
from commutant.reports import programs, terminal, tex
from commutant.reports.data import json_text
from commutant.reports.families import families, summary
from commutant.workflow.validation import one_of
from commutant.writing.languages import LANGUAGES, Latex

T = TypeVar("T")


def _symbolic(value: Any) -> Any:
    """The same lists and dictionaries, with SymPy expressions for the formulas."""
    from commutant.writing.symbolic import to_sympy

    if isinstance(value, dict):
        return {key: _symbolic(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_symbolic(item) for item in value]
    return to_sympy(value) if isinstance(value, str) else value


class _Key(Generic[T]):
    """An attribute that is the JSON key of the same name."""

    def __init__(self, *, formulas: bool = False) -> None:
        self._formulas = formulas

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, view: None, owner: type) -> _Key[T]: ...
    @overload
    def __get__(self, view: _View, owner: type) -> T: ...
    def __get__(self, view: _View | None, owner: type) -> Any:
        if view is None:
            return self
        value = view._record.get(self._name)
        return _symbolic(value) if self._formulas else copy.deepcopy(value)


class _View:
    def __init__(self, record: Mapping[str, Any]) -> None:
        self._record = record

    def to_dict(self) -> dict[str, Any]:
        return copy.deepcopy(dict(self._record))

    def to_json(self) -> str:
        """What `--json` prints."""
        return json_text(self._record)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._record == other._record

    def __repr__(self) -> str:
        return str(self)


class Centralizer(_View):
    """The filtered basis G1, G2, … of the centralizer of `operator`."""

    level = _Key[int | None]()
    orders = _Key[list[int]]()
    rank = _Key[int]()
    complete = _Key[bool]()
    searched_to = _Key[int]()
    relations = _Key[list[Any]](formulas=True)
    undecided = _Key[list[str] | None]()
    spectral_curve = _Key[dict[str, Any] | None](formulas=True)

    def __init__(self, record: Mapping[str, Any], setting: Setting | None = None) -> None:
        super().__init__(record)
        self._setting = setting or Setting.of(record)

    @cached_property
    def operator(self) -> Operator:
        return self._operator(self._record["operator"])

    @cached_property
    def basis(self) -> list[Operator]:
        return [self._operator(element["coefficients"]) for element in self._record["basis"]]

    @property
    def flags(self) -> list[dict[int, Any]]:
        """For each G, the non-zero cⱼ in G = B_order + Σ cⱼBⱼ."""
        return [{int(j): _symbolic(c) for j, c in g["flag"].items()} for g in self._record["basis"]]

    @property
    def right_factor(self) -> list[Any] | None:
        """Coefficients in x, L, G1, …, order 0 first, if the factor was asked for."""
        factor: list[Any] | None = _symbolic(self._record.get("right_factor"))
        return factor

    def format(self, language: str = "text") -> str:
        """The whole answer in text, latex, maple, sage or mathematica."""
        setting = self.operator._text.setting
        record = {"constants": [], **setting.field(), **setting.curve(), **self._record}
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return terminal.centralizer_text(record)
        return programs.centralizer_program(record, language)

    def __str__(self) -> str:
        return self.format()

    def _repr_latex_(self) -> str:
        verdict = terminal.centralizer_verdict(self._record)
        return f"{verdict}\n{programs.displayed(self.format('latex'))}"

    def _operator(self, coefficients: list[str]) -> Operator:
        return Operator._of(OperatorText(tuple(coefficients), self._setting))


class Component(_View):
    """A component of the level variety, irreducible over ℚ."""

    dimension = _Key[int]()
    degree = _Key[int]()
    degenerate = _Key[bool]()
    equations = _Key[list[Any]](formulas=True)
    conditions = _Key[list[Any]](formulas=True)
    excluded = _Key[list[list[Any]]](formulas=True)
    point = _Key[dict[str, Any]](formulas=True)
    field = _Key[dict[str, Any] | None](formulas=True)

    def __init__(self, record: Mapping[str, Any], result: Mapping[str, Any]) -> None:
        super().__init__(record)
        self._result = result

    @cached_property
    def centralizer(self) -> Centralizer:
        if "centralizer" not in self._record:
            raise CommutantError("the run was stopped before the centralizers")
        return Centralizer(self._record["centralizer"], Setting.of(self._result, self._record))

    def __str__(self) -> str:
        names = self._result["parameters"]
        place = f"({', '.join(names)}) = {terminal.coordinates(self._record, names)}"
        conditions = [terminal.zeros(self._record["conditions"])] * bool(self._record["conditions"])
        return "; ".join([place, *conditions, *terminal.remarks(self._record, self._result)])

    def _repr_latex_(self) -> str:
        equations = r",\quad ".join(f"{Latex().formula(e)} = 0" for e in self._record["equations"])
        return f"${equations or '0 = 0'}$"


class Result(_View):
    """The operators of one family that have level exactly M."""

    family = _Key[str]()
    n = _Key[int]()
    level = _Key[int]()
    parameters = _Key[list[str]]()
    constants = _Key[list[str]]()
    method = _Key[str]()
    solver = _Key[str]()
    complete = _Key[bool]()
    error = _Key[str | None]()

    @cached_property
    def ansatz(self) -> Operator:
        return Operator._of(OperatorText(tuple(self._record["ansatz"]), Setting.of(self._record)))

    @cached_property
    def components(self) -> list[Component]:
        """An unfinished case raises, so that it cannot pass for an empty one."""
        if self._record["components"] is None:
            raise CommutantError(self.error or "the run was stopped before the stage solve")
        return [Component(record, self._record) for record in self._record["components"]]

    def __str__(self) -> str:
        return terminal.run_text(self._record)

    def _repr_latex_(self) -> str | None:
        if "until" in self._record or self.error:
            return None
        table = tex.array(families(self._record))
        return f"$$L = {self.ansatz.format('latex')}$$\n{summary(self._record)}\n$${table}$$"


class Hierarchy(_View):
    """Wilson's Pₘ and the H_{k,m} in [Pₘ, L] = Σ H_{k,m} Dᵏ, in the symbols u2_0, u2_1, …."""

    n = _Key[int]()
    m = _Key[int]()
    P = _Key[list[Any]](formulas=True)
    H = _Key[list[Any]](formulas=True)

    def format(self, language: str = "text") -> str:
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return terminal.hierarchy_text(self._record)
        return programs.hierarchy_program(self._record, language)

    def __str__(self) -> str:
        return self.format()

    def _repr_latex_(self) -> str:
        return programs.displayed(self.format("latex"))


class Sweep(_View):
    """The verdicts on the conjecture over a grid of cases."""

    cases = _Key[list[dict[str, Any]]]()

    def __str__(self) -> str:
        return terminal.conjecture_text(self._record)
