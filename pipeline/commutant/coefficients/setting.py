"""What the names in a formula mean, and how a result records that."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Setting:
    """All as text, so that it can be part of a cache key."""

    extension: str | None = None
    """The relation of the user's own generator."""
    invariants: tuple[str, str] | None = None
    """g2 and g3 of a plain wp(x)."""
    algebraic: tuple[str, str] | None = None
    """The name of an algebraic constant, and its minimal polynomial."""
    values: tuple[tuple[str, str], ...] = ()
    """Names that stand for formulas in the other names."""

    @classmethod
    def of(cls, result: Mapping[str, Any], component: Mapping[str, Any] | None = None) -> Setting:
        """The setting that a result records, or that holds on one of its components."""
        curve, algebraic = result.get("invariants"), (component or result).get("field")
        return cls(
            result.get("extension"),
            (curve["g2"], curve["g3"]) if curve else None,
            (algebraic["generator"], algebraic["minimal_polynomial"]) if algebraic else None,
            tuple(component["point"].items()) if component else (),
        )

    def field(self) -> dict[str, Any]:
        """The key of a result that describes the algebraic constant."""
        keys = ("generator", "minimal_polynomial")
        return {"field": self.algebraic and dict(zip(keys, self.algebraic, strict=True))}

    def curve(self) -> dict[str, Any]:
        """The keys of a result that describe the curve, if there is one."""
        if self.invariants:
            return {"invariants": dict(zip(("g2", "g3"), self.invariants, strict=True))}
        return {"extension": self.extension} if self.extension else {}
