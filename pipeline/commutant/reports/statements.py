"""The answers of lax, pair and darboux in each format."""

from itertools import accumulate

from commutant.formulas.text import with_subscripts
from commutant.reports import notebook, programs
from commutant.results.records import Darboux, Lax, Pair
from commutant.results.statements import statement
from commutant.writing.operators import operator_text, typed


def statement_text(record: Lax | Pair | Darboux) -> str:
    operators, said, lists = statement(record)

    def short(text: str) -> str:
        """A generator of the user's is no undefined function, and is written as elsewhere."""
        return text if record.extension else with_subscripts(text, record.variable)

    lines = []
    for name, coefficients in operators.items():
        lines.append(f"{name} = {operator_text(list(map(short, coefficients)), record.variable)}")
    lines += map(str, said)
    for heading, formulas in lists.values():
        lines += ["", f"{heading}:", *(f"    {typed(_equation(short(f)))}" for f in formulas)]
    return "\n".join(lines)


def _equation(formula: str) -> str:
    if not formula.startswith("Eq("):
        return f"{formula} = 0"
    depths = accumulate((c == "(") - (c == ")") for c in formula)
    comma = next(i for i, depth in enumerate(depths) if depth == 1 and formula[i] == ",")
    return f"{formula[3:comma]} ={formula[comma + 1 : -1]}"


def statement_program(record: Lax | Pair | Darboux, language: str) -> str:
    operators, said, lists = statement(record)
    headings = [f"{name}: {heading}." for name, (heading, _) in lists.items()]
    formulas = {name: each for name, (_, each) in lists.items()}
    return programs.listing(language, record, [*map(str, said), *headings], operators, formulas)


def statement_blocks(record: Lax | Pair | Darboux) -> list[notebook.Block]:
    return [*statement(record).said, notebook.displayed(statement_program(record, "latex"))]
