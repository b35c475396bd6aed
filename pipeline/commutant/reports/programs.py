"""A centralizer or a hierarchy, ready to paste into LaTeX, Maple, Sage or Mathematica."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from commutant.coefficients.extension import read_extension
from commutant.coefficients.setting import Setting
from commutant.formulas.parser import parse
from commutant.results import claims
from commutant.results.records import Answer, Hierarchy
from commutant.writing.languages import LANGUAGES, Language, Latex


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


def centralizer_program(answer: Answer, language: str) -> str:
    record, setting = answer.centralizer, answer.ground.setting
    dialect = LANGUAGES[language](setting.invariants or ())
    operators = {"L": record.operator}
    operators |= {f"G{i + 1}": g.coefficients for i, g in enumerate(record.basis)}
    curve = record.spectral_curve
    given = [setting.extension] if setting.extension else []
    given += [polynomial for _, polynomial in setting.tower]
    invariants = zip(("g2", "g3"), setting.invariants or (), strict=False)
    given += [f"{g} - ({value})" for g, value in invariants if value != g]
    said = [str(sentence) for sentence in claims.verdict(record)]
    equations: dict[str, Sequence[str]] = {
        "given": given,
        "relations": record.relations,
        "curve": curve.ideal if curve else [],
        "plane": [curve.plane] if curve else [],
    }
    factor_name = "F" if language == "latex" else "rightFactor"
    factor = {factor_name: record.right_factor} if record.right_factor else {}
    if language == "latex":
        lines = [
            f"{dialect.formula(n)} &= {dialect.operator(c)}"
            for n, c in (operators | factor).items()
        ]
        zeros = dict.fromkeys(e for group in equations.values() for e in group)
        lines += [f"0 &= {dialect.formula(equation)}" for equation in zeros]
        return "\n".join([*(f"% {line}" for line in said), _align(lines)])
    # The curve lives in the eigenvalues, which must not take the names of the operators.
    eigenvalues = {"L": "lam", **{name: f"mu{name[1:]}" for name in operators if name != "L"}}
    while not set(eigenvalues.values()).isdisjoint(answer.ground.constants):
        eigenvalues = {name: value + "0" for name, value in eigenvalues.items()}
    dialect.aliases = eigenvalues
    syntax = _SYNTAX[language]
    lines = [syntax.comment.format(line) for line in said]
    if language == "sage":
        texts = [t for group in (*operators.values(), *equations.values()) for t in group]
        lines += _declarations(texts, dialect, _generators(setting))
    for name, coefficients in (operators | factor).items():
        lines.append(syntax.operator.format(name, dialect.operator(coefficients)))
    if any(equations.values()):
        pairs = ", ".join(f"{value} for {name}" for name, value in eigenvalues.items())
        lines.append(syntax.comment.format(f"These polynomials vanish, with {pairs}."))
    for name, group in equations.items():
        if group:
            items = syntax.sequence.format(", ".join(map(dialect.formula, group)))
            lines.append(syntax.formula.format(f"{name}Equations", items))
    return "\n".join(lines)


def hierarchy_program(record: Hierarchy, language: str) -> str:
    dialect, m = LANGUAGES[language](jets=True), record.m
    if language == "latex":
        lines = [f"P_{{{m}}} &= {dialect.operator(record.P)}"]
        return _align(
            lines + [f"H_{{{k},{m}}} &= {dialect.formula(h)}" for k, h in enumerate(record.H)]
        )
    syntax = _SYNTAX[language]
    lines = [syntax.comment.format(f"Hk is the coefficient of the k-th derivative in [P{m}, L].")]
    if language == "sage":
        lines += _declarations([], dialect, [f"u{j}" for j in range(2, record.n + 1)])
    lines.append(syntax.operator.format(f"P{m}", dialect.operator(record.P)))
    lines += [syntax.formula.format(f"H{k}", dialect.formula(h)) for k, h in enumerate(record.H)]
    return "\n".join(lines)


def _generators(setting: Setting) -> list[str]:
    if setting.extension:
        return [read_extension(setting.extension).name]
    return ["wp"] * bool(setting.invariants)


def _declarations(texts: Iterable[str], dialect: Language, functions: Sequence[str]) -> list[str]:
    names = {node.value for text in texts for node in parse(text).walk() if node.kind == "name"}
    symbols = " ".join(["x", *sorted(map(dialect.name, names - {"x", "I"}))])
    return [f"var('{symbols}')", *(f"{f} = function('{f}')" for f in map(dialect.name, functions))]


def _align(lines: Sequence[str]) -> str:
    return "\\begin{align*}\n" + " \\\\\n".join(lines) + "\n\\end{align*}"


def displayed(program: str) -> str:
    """LaTeX from this module as a notebook shows it."""
    body = program[program.index("\\begin") :].replace("align*", "aligned")
    return f"$${body}$$"


def operator_program(coefficients: Sequence[str], invariants: Sequence[str], language: str) -> str:
    dialect = LANGUAGES[language](invariants)
    text = dialect.operator(coefficients)
    if isinstance(dialect, Latex):
        return text
    return _SYNTAX[language].operator.format("", text).partition("= ")[2].removesuffix(";")
