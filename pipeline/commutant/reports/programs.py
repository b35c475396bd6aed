"""A centralizer or a hierarchy, ready to paste into LaTeX, Maple, Sage or Mathematica."""

import itertools
import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from commutant.formulas.functions import FUNCTIONS, JACOBI
from commutant.formulas.names import unused
from commutant.formulas.parser import parse
from commutant.polynomials.rings import fresh_name
from commutant.records.base import BaseField
from commutant.records.display import Derivatives, Display, ShownAnswer
from commutant.records.integrable import Hierarchy
from commutant.results import answers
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

    def defined(self, name: str, operator: str) -> str:
        return self.formula.format(name, self.operator.format(operator))


_SYNTAX = {
    "maple": _Syntax("# {}", "{}", "{} := {};", "[{}]"),
    "sage": _Syntax("# {}", "lambda y_: {}", "{} = {}", "[{}]"),
    "mathematica": _Syntax("(* {} *)", "({}) &", "{} = {};", "{{{}}}"),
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

    def operator_lines(self, display: Display) -> Iterator[str]:
        yield from _preamble(self._language, self._field, self._texts, self.writer, display)
        for name, coefficients in self._operators.items():
            value = self.writer.operator(coefficients, self._field.variable)
            yield _SYNTAX[self._language].defined(name, value)

    def list_lines(self, taken: Container[str] = ()) -> Iterator[str]:
        syntax = _SYNTAX[self._language]
        for name, group in self.lists.items():
            items = syntax.sequence.format(", ".join(map(self.writer.formula, group)))
            yield syntax.formula.format(fresh_name(name, taken), items)


def centralizer_program(answer: ShownAnswer, language: str) -> str:
    if language == "latex":
        said = [commented(str(each), language) for each in answers.said_in_tex(answer)]
        return "\n".join([*said, _align([*centralizer_rows(answer), *_edge_rows(answer)])])
    lines = [commented(str(sentence), language) for sentence in answers.said_in_programs(answer)]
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
    lines += code.operator_lines(answer.display)
    if code.lists:
        pairs = ", ".join(f"{value} for {name}" for name, value in eigenvalues.items())
        lines.append(commented(f"These polynomials vanish, with {pairs}.", language))
    return "\n".join([*lines, *code.list_lines()])


def listing(
    language: str,
    field: BaseField,
    display: Display,
    comments: Iterable[str],
    operators: Named,
    lists: Named,
) -> str:
    """A program that defines some operators, and lists of equations or of formulas that vanish."""
    lines = [commented(comment, language) for comment in comments]
    if language == "latex":
        return "\n".join([*lines, _align(listing_rows(field, operators, lists))])
    code = _Listing(language, field, operators, lists)
    lines += code.operator_lines(display)
    return "\n".join([*lines, *code.list_lines(code.names)])


def listing_rows(field: BaseField, operators: Named, lists: Named) -> list[str]:
    code = _Listing("latex", field, operators, lists)
    writer, variable = code.writer, field.variable
    writer.shows_arguments = False
    rows = [f"{writer.name(n)} &= {writer.operator(c, variable)}" for n, c in operators.items()]
    trees = map(parse, itertools.chain(*code.lists.values()))
    return rows + ["0 &= " * (not tree.is_call("Eq")) + writer.write(tree) for tree in trees]


def _preamble(
    language: str, base_field: BaseField, texts: list[str], writer: Language, display: Display
) -> list[str]:
    """What the system must be told before it can read the formulas."""
    variable = base_field.variable
    if language == "maple":
        return [f"_Envdiffopdomain := [{writer.derivation(1, variable)}, {writer.name(variable)}]:"]
    if language != "sage":
        return []
    rules = display.derivatives
    own = list(_sage_functions(rules, variable, writer)) if rules else []
    calls = {node.value for text in texts for node in parse(text).walk() if node.kind == "call"}
    undefined = sorted(map(writer.name, calls - {*FUNCTIONS, *JACOBI, "prime", "Eq"}))
    defined = {writer.name(rules.name)} if rules else set()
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
    if language == "latex":
        return _align(hierarchy_rows(record))
    writer, m = LANGUAGES[language](jets=True), record.m
    formulas = list(enumerate(map(writer.formula, record.H)))
    syntax = _SYNTAX[language]
    lines = [syntax.comment.format(f"Hk is the coefficient of the k-th derivative in [P{m}, L].")]
    if language == "maple":
        lines.append("_Envdiffopdomain := [Dx, x]:")
    if language == "sage":
        lines += ["var('x')", *(f"u{j} = function('u{j}')" for j in range(2, record.n + 1))]
    lines.append(syntax.defined(f"P{m}", writer.operator(record.P)))
    return "\n".join([*lines, *(syntax.formula.format(f"H{k}", h) for k, h in formulas)])


def hierarchy_rows(record: Hierarchy) -> list[str]:
    writer, m = Latex(jets=True), record.m
    rows = (f"H_{{{k},{m}}} &= {writer.formula(h)}" for k, h in enumerate(record.H))
    return [f"P_{{{m}}} &= {writer.operator(record.P)}", *rows]


def _variables(texts: Iterable[str], writer: Language, variable: str) -> str:
    names = {node.value for text in texts for node in parse(text).walk() if node.kind == "name"}
    known = {"x", variable, "I", *["pi"] * ("pi" in writer.aliases)}
    own = sorted(map(writer.name, names - known))
    return f"var('{' '.join(dict.fromkeys([writer.name(variable), *own, *names & {'x'}]))}')"


def _sage_functions(rules: Derivatives, variable: str, writer: Language) -> Iterator[str]:
    """℘ or η with its derivatives. Operators commute only if η′² reduces by the relation."""
    name, t = writer.name(rules.name), writer.name(variable)

    def rule(formula: str) -> str:
        return f"({writer.formula(formula)}).subs({{{t}: _t[0]}})"

    start = "lambda self, *_t, diff_param=None:"
    yield f"{name} = function('{name}', derivative_func={start} {rule(rules.first)})"
    power = (
        f"lambda self, *_t, power_param=None: {rule(rules.square)} * self(*_t)^(power_param - 2) "
        "if power_param in ZZ and power_param > 1 else self(*_t).power(power_param, hold=True)"
    )
    slope = f"derivative_func={start} {rule(rules.second)}"
    yield f"{name}_prime = function('{name}_prime', {slope}, power_func={power})"


def centralizer_rows(answer: ShownAnswer) -> list[str]:
    """For a reader, so in the shortest terms, and with the spectral curve in factors."""
    record, field, display = answers.shortest(answer), answer.base_field, answer.display
    definitions, curve = field.definitions, record.spectral_curve
    operators = {"L": display.operators[0]}
    operators |= {f"G{i}": g.coefficients for i, g in enumerate(record.basis, start=1)}
    if record.right_factor:
        operators[unused("F", [field.variable, *record.operator])] = record.right_factor
    equations = [Math(name, Coefficients(c, field.variable)) for name, c in operators.items()]
    invariants = definitions.invariants or ()
    named = {g: text for g, text in zip(("g2", "g3"), invariants, strict=False) if g != text}
    are_names_free = named.keys().isdisjoint([*field.constants, *dict(definitions.tower)])
    if len("".join(invariants)) > LONGEST_INVARIANTS and are_names_free:
        equations += map(Math, named, named.values())
        invariants = ("g2", "g3")
    given = [definitions.extension, *(polynomial for _, polynomial in definitions.tower)]
    equations += [Math("0", polynomial) for polynomial in given if polynomial]
    equations += [Math(*display.sides[relation]) for relation in record.relations]
    if curve:
        equations += answers.curve_equations(curve, display)
        equations += [Math(*display.sides[curve.plane])] * (curve.ideal != (curve.plane,))
    texts = [text for coefficients in operators.values() for text in coefficients]
    texts += [side for equation in equations for side in equation[:2] if isinstance(side, str)]
    writer = Latex(invariants)
    writer.prepare([*texts, *invariants], definitions.numbers)
    # The left sides are aligned too, so a long polynomial stands on the right.
    turned = (Math("0", e.left) if e.right == "0" else e for e in equations)
    rows = list(dict.fromkeys(equation.written(writer, "&=") for equation in turned))
    if record.right_factor:
        said = r"\text{ is the right factor over the spectral curve}"
        rows.insert(len(operators), f"{writer.name([*operators][-1])} &{said}")
    return rows


def _edge_rows(answer: ShownAnswer) -> Iterator[str]:
    """Each edge, and its eigenfunction under it."""
    curve, definitions = answer.centralizer.spectral_curve, answer.base_field.definitions
    if not (curve and curve.band_edges):
        return
    writer = Latex(definitions.invariants or ())
    writer.prepare(
        [*answer.centralizer.operator, *(definitions.invariants or ())], definitions.numbers
    )
    rows = answers.edge_rows(curve, answer.display)
    for k, (said, psi) in enumerate(rows, start=1):
        edge = said.written(r"\text{{{}}}".format, lambda m: m.written(writer), str)
        yield rf"\text{{Edge {k}:}} &\quad {edge}"
        if psi:
            yield psi.written(writer, "&=")


def broken_rows(rows: Sequence[str]) -> list[str]:
    """Each row has one &. What follows it breaks into lines that fit a page."""
    sides = [row.partition("&") for row in rows]
    room = LINE - max((width(left) for left, _, _ in sides), default=0) - width(r"\quad")
    lines = []
    for left, mark, right in sides:
        first, *rest = broken(right, max(room, LINE / 2))
        lines += [left + mark + first, *(rf"&\quad {line}" for line in rest)]
    return lines


def environment(name: str, lines: Sequence[str]) -> str:
    return f"\\begin{{{name}}}\n" + " \\\\\n".join(lines) + f"\n\\end{{{name}}}"


def _align(rows: Sequence[str]) -> str:
    text = environment("align*", lines := broken_rows(rows))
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
    return text if isinstance(writer, Latex) else _SYNTAX[language].operator.format(text)
