"""A centralizer or a hierarchy, ready to paste into LaTeX, Maple, Sage or Mathematica."""

import itertools
import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from commutant.coefficients.field import DifferentialField
from commutant.fields.field import Element
from commutant.formulas.names import FUNCTIONS, JACOBI, exchange
from commutant.formulas.parser import parse
from commutant.polynomials.rings import fresh_name
from commutant.results import answers, terms
from commutant.results.records import Answer, BaseField, Hierarchy
from commutant.results.variable import exchanged
from commutant.writing.factors import factored_equation
from commutant.writing.languages import LANGUAGES, Language, Latex
from commutant.writing.lines import LINE, broken, width
from commutant.writing.prose import Coefficients, Math

Named = Mapping[str, Sequence[str]]

LONGEST_INVARIANTS = 16
"""In characters. Longer ones are stated once, and not in each ℘."""
MOST_UNBROKEN = 12
"""A display with more lines may go on to the next page."""


class _Syntax(NamedTuple):
    comment: str
    operator: str
    formula: str
    sequence: str


_SYNTAX = {
    "maple": _Syntax("# {}", "{} := {};", "{} := {};", "[{}]"),
    "sage": _Syntax("# {}", "{} = lambda y_: {}", "{} = {}", "[{}]"),
    "mathematica": _Syntax("(* {} *)", "{} = ({}) &;", "{} = {};", "{{{}}}"),
}


class _Listing:
    """Operators and lists of formulas over one field, and a writer that knows all their names."""

    def __init__(self, language: str, field: BaseField, operators: Named, lists: Named) -> None:
        self._language, self._field, self._operators = language, field, operators
        definitions = field.definitions
        given = [*filter(None, [definitions.extension]), *dict(definitions.tower).values()]
        self.lists = {"givenEquations": given, **lists} if given else lists
        self._texts = [*itertools.chain(*operators.values(), *self.lists.values())]
        self._texts += definitions.invariants or ()
        self.names = set(re.findall(r"\w+", " ".join(self._texts)))
        self.writer = LANGUAGES[language](definitions.invariants or ())
        self.writer.prepare(self._texts, definitions.numbers)

    def operator_lines(self, taken: Container[str] = ()) -> Iterator[str]:
        yield from _preamble(self._language, self._field, self._texts, self.writer)
        for name, coefficients in self._operators.items():
            value = self.writer.operator(coefficients, self._field.variable)
            yield _SYNTAX[self._language].operator.format(fresh_name(name, taken), value)

    def list_lines(self, taken: Container[str] = ()) -> Iterator[str]:
        syntax = _SYNTAX[self._language]
        for name, group in self.lists.items():
            items = syntax.sequence.format(", ".join(map(self.writer.formula, group)))
            yield syntax.formula.format(fresh_name(name, taken), items)


def centralizer_program(answer: Answer, language: str) -> str:
    lines = [commented(str(sentence), language) for sentence in answers.said_in_programs(answer)]
    if language == "latex":
        return "\n".join([*lines, _centralizer_latex(answer)])
    record, field = answer.centralizer, answer.base_field
    operators = {"L": record.operator}
    operators |= {f"G{i + 1}": g.coefficients for i, g in enumerate(record.basis)}
    # The curve lives in the eigenvalues, which must not take the names of the operators.
    eigenvalues = {name: name.replace("L", "lam").replace("G", "mu") for name in operators}
    if record.right_factor:
        operators["rightFactor"] = record.right_factor
    lists = {"relationsEquations": record.relations}
    if curve := record.spectral_curve:
        lists |= {"curveEquations": curve.ideal, "planeEquations": (curve.plane,)}
    code = _Listing(language, field, operators, {name: g for name, g in lists.items() if g})
    while not {field.variable, *code.names}.isdisjoint(eigenvalues.values()):
        eigenvalues = {name: value + "0" for name, value in eigenvalues.items()}
    code.writer.aliases |= eigenvalues
    lines += code.operator_lines()
    if code.lists:
        pairs = ", ".join(f"{value} for {name}" for name, value in eigenvalues.items())
        lines.append(commented(f"These polynomials vanish, with {pairs}.", language))
    return "\n".join([*lines, *code.list_lines()])


def listing(
    language: str, field: BaseField, comments: Iterable[str], operators: Named, lists: Named
) -> str:
    """A program that defines some operators, and lists of equations or of formulas that vanish."""
    code = _Listing(language, field, operators, lists)
    writer, variable = code.writer, field.variable
    writer.shows_arguments = False
    lines = [commented(comment, language) for comment in comments]
    if language != "latex":
        return "\n".join([*lines, *code.operator_lines(code.names), *code.list_lines(code.names)])
    rows = [f"{writer.name(n)} &= {writer.operator(c, variable)}" for n, c in operators.items()]
    formulas = itertools.chain(*code.lists.values())
    rows += ["0 &= " * (text[:3] != "Eq(") + writer.formula(text) for text in formulas]
    return "\n".join([*lines, _align(rows)])


def _preamble(
    language: str, base_field: BaseField, texts: list[str], writer: Language
) -> list[str]:
    """What the system must be told before it can read the formulas."""
    variable = base_field.variable
    if language == "maple":
        return [f"_Envdiffopdomain := [{writer.derivation(1, variable)}, {writer.name(variable)}]:"]
    if language != "sage":
        return []
    own = list(_sage_functions(base_field, writer))
    calls = {node.value for text in texts for node in parse(text).walk() if node.kind == "call"}
    undefined = sorted(map(writer.name, calls - {*FUNCTIONS, *JACOBI, "prime", "Eq"}))
    defined = {line.partition(" ")[0] for line in own}
    declared = [f"{name} = function('{name}')" for name in undefined if name not in defined]
    return [_variables(texts, writer, variable), *declared, *own]


def commented(text: str, language: str) -> str:
    """One line of comment, which no text can end, prolong or turn into a directive.

    >>> commented("equation (*)", "mathematica")
    '(* equation ( * ) *)'
    """
    line = " ".join(text.split())
    if language == "latex":
        return f"% {line}"
    if language == "mathematica":  # Comments nest, and a backslash can spell any character.
        line = line.replace("(*", "( *").replace("*)", "* )").replace("\\", "\\\\")
    if language == "sage":  # Python would take the next word for the file's encoding.
        line = re.sub(r"coding(?=[:=])", "coding ", line)
    if line.endswith("\\"):  # It would join the next line to this one.
        line += "."
    return _SYNTAX[language].comment.format(line)


def hierarchy_program(record: Hierarchy, language: str) -> str:
    writer, m = LANGUAGES[language](jets=True), record.m
    formulas = list(enumerate(map(writer.formula, record.H)))
    if language == "latex":
        first = f"P_{{{m}}} &= {writer.operator(record.P)}"
        return _align([first, *(f"H_{{{k},{m}}} &= {h}" for k, h in formulas)])
    syntax = _SYNTAX[language]
    lines = [syntax.comment.format(f"Hk is the coefficient of the k-th derivative in [P{m}, L].")]
    if language == "maple":
        lines.append("_Envdiffopdomain := [Dx, x]:")
    if language == "sage":
        lines += ["var('x')", *(f"u{j} = function('u{j}')" for j in range(2, record.n + 1))]
    lines.append(syntax.operator.format(f"P{m}", writer.operator(record.P)))
    return "\n".join([*lines, *(syntax.formula.format(f"H{k}", h) for k, h in formulas)])


def _variables(texts: Iterable[str], writer: Language, variable: str) -> str:
    names = {node.value for text in texts for node in parse(text).walk() if node.kind == "name"}
    known = {"x", variable, "I", *["pi"] * ("pi" in writer.aliases)}
    own = sorted(map(writer.name, names - known))
    return f"var('{' '.join(dict.fromkeys([writer.name(variable), *own, *names & {'x'}]))}')"


def _sage_functions(base_field: BaseField, writer: Language) -> Iterator[str]:
    """℘ or η with its derivatives. Operators commute only if η′² reduces by the relation."""
    variable = base_field.variable
    definitions = exchanged(base_field, variable).definitions
    if not (definitions.invariants or definitions.extension):
        return
    field = DifferentialField([parse("wp(x)")] if definitions.invariants else [], definitions)
    assert field.curve is not None, "a curve is defined"
    name, t = writer.name(field.curve.name), writer.name(variable)
    prime, function = (field.element(parse(text)) for text in field.curve.names)

    def rule(value: Element) -> str:
        return f"({writer.formula(exchange(field.print(value), variable))}).subs({{{t}: _t[0]}})"

    start = "lambda self, *_t, diff_param=None:"
    yield f"{name} = function('{name}', derivative_func={start} {rule(function.derivative())})"
    power = (
        f"lambda self, *_t, power_param=None: {rule(prime * prime)} * self(*_t)^(power_param - 2) "
        "if power_param in ZZ and power_param > 1 else self(*_t).power(power_param, hold=True)"
    )
    slope = f"derivative_func={start} {rule(prime.derivative())}"
    yield f"{name}_prime = function('{name}_prime', {slope}, power_func={power})"


def _centralizer_latex(answer: Answer) -> str:
    """For a reader, so in the shortest terms, and with the spectral curve in factors."""
    record, field = terms.basis(answer), answer.base_field
    definitions, curve = field.definitions, record.spectral_curve
    operators = {"L": terms.operator(record.operator, field, field.variable)}
    operators |= {f"G{i}": g.coefficients for i, g in enumerate(record.basis, start=1)}
    operators |= {"F": record.right_factor} if record.right_factor else {}
    equations = [Math(name, Coefficients(c, field.variable)) for name, c in operators.items()]
    invariants = definitions.invariants or ()
    named = {g: text for g, text in zip(("g2", "g3"), invariants, strict=False) if g != text}
    are_names_free = named.keys().isdisjoint([*field.constants, *dict(definitions.tower)])
    if len("".join(invariants)) > LONGEST_INVARIANTS and are_names_free:
        equations += map(Math, named, named.values())
        invariants = ("g2", "g3")
    given = [definitions.extension, *(polynomial for _, polynomial in definitions.tower)]
    equations += [Math("0", polynomial) for polynomial in given if polynomial]
    equations += [Math(*factored_equation(relation)) for relation in record.relations]
    if curve:
        equations += answers.curve_equations(curve)
        equations += [Math(*factored_equation(curve.plane))] * (curve.ideal != (curve.plane,))
    texts = [text for coefficients in operators.values() for text in coefficients]
    texts += [side for equation in equations for side in equation[:2] if isinstance(side, str)]
    writer = Latex(invariants)
    writer.prepare([*texts, *invariants], definitions.numbers)
    # The left sides are aligned too, so a long polynomial stands on the right.
    turned = (Math("0", e.left) if e.right == "0" else e for e in equations)
    rows = (equation.written(writer).replace(" = ", " &= ", 1) for equation in turned)
    return _align(list(dict.fromkeys(rows)))


def _align(rows: Sequence[str]) -> str:
    """Each row has one &. What follows it breaks into lines that fit a page."""
    sides = [row.partition("&") for row in rows]
    room = LINE - max((width(left) for left, _, _ in sides), default=0) - width(r"\quad")
    lines = []
    for left, mark, right in sides:
        first, *rest = broken(right, max(room, LINE / 2))
        lines += [left + mark + first, *(rf"&\quad {line}" for line in rest)]
    text = "\\begin{align*}\n" + " \\\\\n".join(lines) + "\n\\end{align*}"
    if len(lines) <= MOST_UNBROKEN:
        return text
    return f"\\begingroup\\allowdisplaybreaks\n{text}\n\\endgroup"


def operator_program(
    coefficients: Sequence[str],
    invariants: Sequence[str],
    numbers: Sequence[str],
    variable: str,
    language: str,
) -> str:
    writer = LANGUAGES[language](invariants)
    writer.prepare([*coefficients, *invariants], numbers)
    text = writer.operator(coefficients, variable)
    if isinstance(writer, Latex):
        return text
    return _SYNTAX[language].operator.format("", text).partition("= ")[2].removesuffix(";")
