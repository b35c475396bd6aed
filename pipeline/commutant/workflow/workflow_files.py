"""Workflow files: TOML that lists cases."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from commutant import formats, limits
from commutant.coefficients.evaluation import compositions_in
from commutant.errors import InputError
from commutant.files import read_text
from commutant.processes.workers import next_case
from commutant.reading.inputs import Input, Notation, read_operator, tree_of
from commutant.workflow.cases import Case, ansatz_cases, family_cases
from commutant.workflow.validation import one_of, whole_numbers

_LOOKALIKES = {"“": "curly quotes", "\xa0": "a no-break space"}
_QUOTES = "put TeX in single quotes, as in ansatz = '\\partial^2 - \\frac{a}{x^2}'"
_COMMAND = re.compile(r"\\(?:([btnfr])(?=[A-Za-z])|.)", re.DOTALL)
_TEXT_KEYS = ("family", "ansatz", "field", "name", "variable")
_ORDERS = range(2, limits.ORDER + 1)
_NOTATION = ("field", "where", "variable", "coefficients_left")


def read_workflow(path: Path) -> list[Case]:
    """Every case, checked before any of them runs."""
    text = read_text(path, 10 * limits.CHARACTERS)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = "".join(f"; it has {what}" for c, what in _LOOKALIKES.items() if c in text)
        hint += f"; {_QUOTES}" * ("scape" in str(error) or "hex" in str(error))
        raise InputError(f"{path} is not valid TOML: {error}{hint}") from None
    place = str(path)
    try:
        _refuse_control_characters(text)
        tables, counts = [], _Counts()
        # Reading an ansatz is slow, so all that can be refused without it is refused first.
        for number, table in enumerate(_tables(document), start=1):
            place = f"{path}, case {number}"
            tables.append(_checked(table))
            counts.raise_to(number, _least_count(tables[-1], _ORDERS))
        most = sum(len(whole_numbers("level", t["level"])) for t in tables if "ansatz" in t)
        if counts.total + most > limits.CASES:
            for number, table in enumerate(tables, start=1):
                place = f"{path}, case {number}"
                next_case()
                counts.raise_to(number, _least_count(table, _possible_orders(table)))
        cases, owners = list[Case](), dict[str, Case]()
        for number, table in enumerate(tables, start=1):
            place = f"{path}, case {number}"
            next_case()
            cases += (new := _cases(table))
            counts.raise_to(number, len(new))
            for case in new:
                if owners.setdefault(case.stem.lower(), case).ansatz != case.ansatz:
                    raise InputError(
                        f"two different cases are called {case}, and would share their files"
                    )
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return cases


def _refuse_control_characters(text: str) -> None:
    r"""Between double quotes, TOML reads \frac as a form feed and "rac", and \nu as a new line.

    A real new line or tab is fine. To tell them apart, each such escape is marked, and read again.
    """
    marked = _COMMAND.sub(lambda match: rf"\u0001{match[1]}" if match[1] else match[0], text)
    written = json.dumps(tomllib.loads(marked), default=str).replace("\\\\", "")
    if match := re.search(r"\\u0001([A-Za-z]+)", written):
        raise InputError(
            f"between double quotes, \\{match[1][:20]} starts with a control character; {_QUOTES}"
        )
    if re.search(r"\\[bf]", written):
        raise InputError(f"a string has a control character; {_QUOTES}")


def _tables(document: dict[str, Any]) -> list[dict[str, Any]]:
    if type(schema := document.get("schema", formats.WORKFLOW)) is not int:
        raise InputError(f"schema must be a whole number without quotes, not {schema!r:.40}")
    if document.get("schema", formats.WORKFLOW) != formats.WORKFLOW:
        raise InputError(f"this release reads workflow files of schema {formats.WORKFLOW} only")
    for key in document:
        one_of("key", key, ("schema", "case"))
    tables = document.get("case")
    if not (tables and isinstance(tables, list) and all(isinstance(t, dict) for t in tables)):
        raise InputError("it lists no case; each starts with a line [[case]]")
    return tables


class _Counts:
    """For each table, the fewest cases that it can give by what is known of it so far."""

    def __init__(self) -> None:
        self._least, self.total = Counter[int](), 0

    def raise_to(self, table: int, count: int) -> None:
        self.total += count - self._least[table]
        self._least[table] = count
        if self.total > limits.CASES:
            raise InputError(f"there are more than {limits.CASES:,} cases")


def _least_count(table: dict[str, Any], possible: Sequence[int]) -> int:
    """A level that n divides gives no case. The n of an ansatz is one of those `possible`."""
    levels = whole_numbers("level", table["level"])
    orders = whole_numbers("n", table["n"]) if "n" in table else possible
    counts = [sum(m % n > 0 for m in levels) for n in orders if n]
    return max(1, sum(counts) if "family" in table else min(counts, default=1))


def _possible_orders(table: dict[str, Any]) -> Sequence[int]:
    """From the syntax alone, in a quarter of the time that the whole reading takes."""
    if "ansatz" not in table or "n" in table or len(whole_numbers("level", table["level"])) == 1:
        return _ORDERS
    try:
        context = replace(Notation(**json.loads(_options(table))).context(), is_ansatz=True)
        tree = tree_of(table["ansatz"], context).tree
        terms = tree.children if tree.kind == "sum" else [tree]
        bounds = [compositions_in(term) for term in terms]
    except (InputError, RecursionError):  # The whole reading says what is wrong.
        return _ORDERS
    highest = max(bounds)
    top = terms[bounds.index(highest)]
    cannot_cancel = (
        bounds.count(highest) == 1 and top.kind == "power" and top.children[0].is_name("D")
    )
    return [highest] if cannot_cancel else _ORDERS[: max(highest - 1, 0)]


def _checked(table: dict[str, Any]) -> dict[str, Any]:
    """The table with its keys in one spelling, each in its place and of its type."""
    table = {key.replace("-", "_"): value for key, value in table.items()}
    for key, value in table.items():
        if (
            one_of("key", key, (*_TEXT_KEYS, "where", "coefficients_left", "n", "level"))
            in _TEXT_KEYS
            and type(value) is not str
        ):
            raise InputError(f"{key} must be text in quotes")
    if ("family" in table) == ("ansatz" in table):
        raise InputError("give either a family or an ansatz")
    for key in ("level", "n") if "family" in table else ("level",):
        if key not in table:
            raise InputError(f"{key} is missing")
    if "family" in table and (stray := table.keys() & set(_NOTATION)):
        raise InputError(f"{min(stray)} goes with an ansatz, not with a built-in family")
    if type(table.get("coefficients_left", False)) is not bool:
        raise InputError("coefficients_left must be true or false, without quotes")
    return table


def _cases(table: dict[str, Any]) -> list[Case]:
    levels = whole_numbers("level", table["level"])
    grid = not isinstance(table["level"], int) or not isinstance(table.get("n", 0), int)
    if "ansatz" in table:
        ansatz = _given(table["ansatz"], _options(table))
        cases = ansatz_cases(ansatz, levels, grid=grid)
        if "n" in table and cases and whole_numbers("n", table["n"]) != [cases[0].n]:
            raise InputError(f"n is not the order of the ansatz, which is {cases[0].n}")
    else:
        cases = family_cases(table["family"], whole_numbers("n", table["n"]), levels, grid=grid)
    if not cases:
        raise InputError("every level is a multiple of n")
    return [case.named(table.get("name")) for case in cases]


def _options(table: dict[str, Any]) -> str:
    """Those of its notation, in JSON, which can be hashed."""
    return json.dumps({key: table[key] for key in _NOTATION if key in table}, default=lambda _: 0)


@lru_cache(maxsize=1024)
def _given(ansatz: str, options: str) -> Input:
    """Many tables can have the same ansatz."""
    return read_operator(ansatz, Notation(**json.loads(options)), ansatz=True)
