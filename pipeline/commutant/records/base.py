"""What all records share. Each field is the JSON key of its name, which docs/results.md explains.

A field with a default is left out of the JSON while it has that value.
"""

from functools import cache, partial
from typing import Annotated, Any, Protocol, Self

import msgspec

from commutant.formulas.definitions import Definitions

Texts = tuple[str, ...]
Formula = Annotated[str, "formula"]
"""Canonical text, or a name in it. Only fields of this type change with the user's variable."""
Formulas = tuple[Formula, ...]


class Record(msgspec.Struct, frozen=True, omit_defaults=True):
    def replace(self, **changes: Any) -> Self:
        return msgspec.structs.replace(self, **changes)

    def fields(self) -> dict[str, Any]:
        return msgspec.structs.asdict(self)

    def __reduce__(self) -> tuple[Any, ...]:
        """msgspec knows a default such as "x" by its identity, which a pickle of it would lose."""
        defaults = _defaults(type(self))
        own = {k: v for k, v in self.fields().items() if k not in defaults or v is not defaults[k]}
        return partial(type(self), **own), ()


@cache
def _defaults(kind: type[Record]) -> dict[str, object]:
    return {field.name: field.default for field in msgspec.structs.fields(kind)}


class NumberField(Record, frozen=True):
    generator: Formula
    minimal_polynomial: Formula


class Invariants(Record, frozen=True):
    g2: Formula
    g3: Formula


def curve_fields(definitions: Definitions) -> dict[str, Any]:
    """The keys that say what the names in an operator mean, but for a component's own field."""
    return {
        "invariants": Invariants(*definitions.invariants) if definitions.invariants else None,
        "extension": definitions.extension,
        "where": tuple(NumberField(*pair) for pair in definitions.where),
        "numbers": definitions.numbers,
    }


class HasCurve(Protocol):
    @property
    def invariants(self) -> Invariants | None: ...
    @property
    def extension(self) -> str | None: ...
    @property
    def where(self) -> tuple[NumberField, ...]: ...
    @property
    def numbers(self) -> Texts: ...


def definitions_in(record: HasCurve, field: NumberField | None = None) -> Definitions:
    invariants = record.invariants
    return Definitions(
        record.extension,
        (invariants.g2, invariants.g3) if invariants else None,
        (field.generator, field.minimal_polynomial) if field else None,
        where=tuple((each.generator, each.minimal_polynomial) for each in record.where),
        numbers=record.numbers,
    )


class BaseField(Record, frozen=True, kw_only=True):
    """The field over which a centralizer was computed, and how the user spells it."""

    field: NumberField | None
    constants: Formulas
    invariants: Invariants | None = None
    extension: Formula | None = None
    where: tuple[NumberField, ...] = ()
    numbers: Formulas = ()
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
        return definitions_in(self, self.field)
