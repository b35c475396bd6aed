"""A statement about some operators, such as the answer of lax, pair or darboux, in each format."""

from commutant.formulas.parser import parse_once
from commutant.formulas.text import arguments_of, with_subscripts
from commutant.records.display import Display
from commutant.reports import notebook, programs
from commutant.results.statements import Statement
from commutant.writing.operators import operator_text, typed


def statement_text(statement: Statement) -> str:
    field = statement.field

    def short(text: str) -> str:
        """A generator of the user's is no undefined function, and is written as elsewhere."""
        return text if field.extension else with_subscripts(text, field.variable)

    lines = []
    for name, coefficients in statement.operators.items():
        lines.append(f"{name} = {operator_text(list(map(short, coefficients)), field.variable)}")
    lines += map(str, statement.said)
    for heading, formulas in statement.lists.values():
        equations = (" = ".join(map(short, _sides(formula))) for formula in formulas)
        lines += ["", f"{heading}:", *(f"    {typed(equation)}" for equation in equations)]
    return "\n".join(lines)


def _sides(formula: str) -> list[str]:
    return arguments_of(formula) if parse_once(formula).is_call("Eq") else [formula, "0"]


def statement_program(statement: Statement, display: Display, language: str) -> str:
    field, operators, said, lists = statement
    comments = [*map(str, said), *(f"{name}: {heading}." for name, (heading, _) in lists.items())]
    return programs.listing(language, field, display, comments, operators, statement.formulas)


def statement_blocks(statement: Statement) -> list[notebook.Block]:
    rows = programs.listing_rows(statement.field, statement.operators, statement.formulas)
    return [*statement.said, notebook.displayed(rows)]
