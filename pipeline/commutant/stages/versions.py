"""The name and the version under which the values of a stage are cached."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def stored_as(name: str, *, version: int) -> Callable[[Function], Function]:
    """Give the function of a stage the name and the version under which its values are cached.

    The name never changes. Raise the version when the value for some arguments changes: that
    retires its entries and all that were computed from them, and turns older workers away.
    """

    def mark(function: Function) -> Function:
        vars(function)["stored_as"] = version, name
        return function

    return mark


def version_and_name(function: Callable[..., Any]) -> tuple[int, str]:
    return cast(tuple[int, str], vars(function)["stored_as"])
