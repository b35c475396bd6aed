"""What the stages give, and users get. Each field is the JSON key of its name.

Formulas are text. A field with a default is left out of the JSON while it has that value.
docs/results.md says what each one means.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

import msgspec

from commutant.coefficients.definitions import Definitions

Texts = tuple[str, ...]


class Record(msgspec.Struct, frozen=True, omit_defaults=True):
    def replace(self, **changes: Any) -> Self:
        return msgspec.structs.replace(self, **changes)

    def fields(self) -> dict[str, Any]:
        return msgspec.structs.asdict(self)


class NumberField(Record, frozen=True):
    generator: str
    minimal_polynomial: str


class Invariants(Record, frozen=True):
    g2: str
    g3: str


def curve_fields(definitions: Definitions) -> dict[str, Any]:
    """The keys that say what the names in an operator mean, but for a component's own field."""
    return {
        "invariants": Invariants(*definitions.invariants) if definitions.invariants else None,
        "extension": definitions.extension,
        "where": tuple(NumberField(*pair) for pair in definitions.where),
        "numbers": definitions.numbers,
    }


def _definitions(
    record: "Problem | BaseField | Witness", field: NumberField | None = None
) -> Definitions:
    invariants = record.invariants
    return Definitions(
        record.extension,
        (invariants.g2, invariants.g3) if invariants else None,
        (field.generator, field.minimal_polynomial) if field else None,
        where=tuple((each.generator, each.minimal_polynomial) for each in record.where),
        numbers=record.numbers,
    )


# One operator


class BasisElement(Record, frozen=True):
    order: int
    flag: dict[str, str]
    coefficients: Texts


class SingularPoint(Record, frozen=True):
    """The `count` singular points over one value of L, or over conjugate ones."""

    L: str | None
    equations: Texts
    count: int
    delta: int


class SpectralCurve(Record, frozen=True):
    ideal: Texts
    plane: str
    arithmetic_genus: int
    geometric_genus: int | None = None
    singular_points: tuple[SingularPoint, ...] | None = None
    factored: str | None = None
    parameter: str | None = None
    parametrization: dict[str, str] | None = None
    eigenfunction: str | None = None
    logarithmic_derivative: str | None = None
    band_edges: Texts | None = None


class Adjoined(Record, frozen=True):
    """The root of the leading coefficient, where the field that was typed lacks it."""

    root: str
    degree: int
    in_typed_field: Texts


class Obstruction(Record, frozen=True):
    """The place where `function` has `value`, or is infinite, leaves only these `ranks`."""

    function: str
    value: str | None
    reason: str
    ranks: tuple[int, ...]


class Pole(Record, frozen=True):
    """The exponents at a place: those in the field, and the roots of some `equations`."""

    function: str
    value: str | None
    is_regular: bool
    exponents: Texts
    unknown: str
    equations: Texts


class Centralizer(Record, frozen=True):
    operator: Texts
    level: int | None
    orders: tuple[int, ...]
    rank: int
    complete: bool
    searched_to: int
    basis: tuple[BasisElement, ...]
    relations: Texts
    undecided: Texts | None = None
    proof: tuple[Obstruction, ...] = ()
    possible_ranks: tuple[int, ...] = ()
    adjoined: Adjoined | None = None
    spectral_curve: SpectralCurve | None = None
    right_factor: Texts | None = None


class BaseField(Record, frozen=True, kw_only=True):
    """The field over which a centralizer was computed, and how the user spells it."""

    field: NumberField | None
    constants: Texts
    invariants: Invariants | None = None
    extension: str | None = None
    where: tuple[NumberField, ...] = ()
    numbers: Texts = ()
    variable: str = "x"
    notes: Texts = ()

    @classmethod
    def of(cls, definitions: Definitions, constants: Texts) -> "BaseField":
        """The last algebraic constant is the `field`."""
        tower = tuple(NumberField(*pair) for pair in definitions.tower)
        base_field = cls(field=None, constants=constants, **curve_fields(definitions))
        return base_field.replace(field=tower[-1], where=tower[:-1]) if tower else base_field

    @property
    def definitions(self) -> Definitions:
        return _definitions(self, self.field)


class Answer(Record, frozen=True):
    """What `centralizer` gives. Its JSON has the keys of both parts side by side."""

    base_field: BaseField
    centralizer: Centralizer


# A family


class Component(Record, frozen=True):
    dimension: int
    degree: int
    equations: Texts
    conditions: Texts
    degenerate: bool
    excluded: tuple[Texts, ...]
    point: dict[str, str]
    field: NumberField | None
    numerical: tuple[dict[str, str], ...] | None = None
    centralizer: Centralizer | None = None

    def free(self, names: Iterable[str]) -> list[str]:
        """Those of the names that stand for themselves at the general point."""
        return [name for name in names if self.point.get(name) == name]


class Variety(Record, frozen=True):
    complete: bool
    components: tuple[Component, ...]
    not_covered: tuple[Texts, ...] = ()
    covered_by: tuple[Texts, ...] = ()


class Problem(Record, frozen=True, kw_only=True):
    """What was asked, and by which route it is answered."""

    schema: int
    family: str
    n: int
    level: int
    ansatz: Texts
    parameters: Texts
    constants: Texts
    invariants: Invariants | None = None
    extension: str | None = None
    where: tuple[NumberField, ...] = ()
    numbers: Texts = ()
    abbreviations: dict[str, str] | None = None
    undefined: tuple[Texts, ...] = ()
    variable: str = "x"
    notes: Texts = ()
    symmetric: dict[str, str] | None = None
    method: str
    solver: str

    @property
    def title(self) -> str:
        return f"{self.family} ({self.n}, {self.level})"

    @property
    def definitions(self) -> Definitions:
        return replace(_definitions(self), meanings=tuple((self.abbreviations or {}).items()))

    def definitions_on(self, component: Component) -> Definitions:
        """The definitions in which the ansatz reads as the operator at the general point."""
        return _definitions(self, component.field).at(component.point)


class MatrixSize(Record, frozen=True):
    rows: int
    columns: int


class IdealSize(Record, frozen=True):
    kind: str
    generators: int
    groebner: Texts | None = None


class Partial(Record, frozen=True):
    """What a stopped run has. Unless it is `solved`, components may be missing or lie in others."""

    solved: bool
    components: tuple[Component, ...]


class Boundary(Record, frozen=True, kw_only=True):
    """The smaller family `where` the ansatz's generators are infinite. See `Run` for the rest."""

    where: Texts
    ansatz: Texts
    parameters: Texts
    constants: Texts
    invariants: Invariants | None = None
    algebraic: tuple[NumberField, ...] = ()
    abbreviations: dict[str, str] | None = None
    undefined: tuple[Texts, ...] = ()
    not_covered: tuple[Texts, ...] = ()
    components: tuple[Component, ...]

    @classmethod
    def of(cls, where: Texts, result: "Run") -> "Boundary":
        shared = {
            key: value for key, value in result.fields().items() if key in cls.__struct_fields__
        }
        shared.update(where=where, algebraic=result.where)
        return cls(**shared)

    def within(self, result: "Run") -> "Run":
        """This family as a result of its own, to the same question."""
        own = self.fields()
        own["where"] = own.pop("algebraic")
        return result.replace(**own, boundaries=(), covered_by=(), notes=())


class Run(Problem, frozen=True, kw_only=True):
    until: str | None = None
    complete: bool
    not_covered: tuple[Texts, ...] = ()
    covered_by: tuple[Texts, ...] = ()
    components: tuple[Component, ...] | None
    boundaries: tuple[Boundary, ...] = ()
    matrix: MatrixSize | None = None
    ideal: IdealSize | None = None
    error: str | None = None
    partial: Partial | None = None

    @property
    def is_finished(self) -> bool:
        return self.components is not None and self.until is None and self.error is None


class Runs(Record, frozen=True):
    schema: int
    results: tuple[Run, ...]


# Two operators. Each record has the keys of its field too.


class Lax(BaseField, frozen=True, kw_only=True):
    L: Texts
    P: Texts
    order: int | None = None
    equations: Texts = ()
    constraints: Texts = ()
    holds: bool | None = None


class Pair(BaseField, frozen=True, kw_only=True):
    A: Texts
    B: Texts
    commutes: bool
    commutator: Texts
    conditions: Texts = ()
    general: Texts = ()
    rank: int | None = None
    curve: str | None = None


class Darboux(BaseField, frozen=True, kw_only=True):
    L: Texts
    seeds: Texts
    logarithmic_derivatives: Texts
    eigenvalues: Texts
    operator: Texts
    W: Texts


# The stages before a variety


class Hierarchy(Record, frozen=True):
    schema: int
    n: int
    m: int
    P: Texts
    H: Texts


class Matrix(Record, frozen=True):
    """S_Θ(n, M). The entries are in v0, v1, …, which stand for the `variables`."""

    variables: Texts
    orders: tuple[int, ...]
    rows: tuple[tuple[int, str], ...]
    entries: tuple[Texts, ...]


class Ideal(Record, frozen=True):
    """The `generators` are in v0, v1, …, and the Gröbner basis is in the user's names."""

    kind: str
    generators: Texts
    groebner: Texts | None = None


class Step(Record, frozen=True):
    case: str
    stage: str
    to_run: int | None
    reason: str


class DryRun(Record, frozen=True):
    schema: int
    plan: tuple[Step, ...]


# The conjecture


class Point(Record, frozen=True):
    point: dict[str, str]
    field: NumberField | None
    degree: int
    conditions: Texts
    orders: tuple[int, ...]


class Witness(Record, frozen=True, kw_only=True):
    operator: Texts
    free: Texts
    invariants: Invariants | None = None
    extension: str | None = None
    where: tuple[NumberField, ...] = ()
    numbers: Texts = ()
    point: dict[str, str]
    field: NumberField | None
    degree: int
    conditions: Texts
    orders: tuple[int, ...]

    @property
    def definitions(self) -> Definitions:
        return _definitions(self, self.field)


class Verdict(Record, frozen=True):
    family: str
    n: int
    level: int
    dimension: int | None
    points: int | None
    verdict: str
    complete: bool
    found: str
    names: Texts
    point_set: tuple[Point, ...] | None
    witness: Witness | None
    error: str | None = None
    not_covered: tuple[Texts, ...] = ()
    variable: str = "x"
    notes: Texts = ()

    @property
    def title(self) -> str:
        return f"{self.family} ({self.n}, {self.level})"


class Sweep(Record, frozen=True):
    schema: int
    cases: tuple[Verdict, ...]
