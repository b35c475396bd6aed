"""The spellings of the derivation, and the independent variable that a text shows."""

import itertools
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence

from commutant import limits
from commutant.errors import InputError
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.names import GREEK, is_variable
from commutant.formulas.tokens import Token, after_exponent, partners, top_level
from commutant.formulas.tree import Place
from commutant.reading.lexer import ascii_name
from commutant.reading.unsupported import PARTIAL

USUAL = ("x", "z", "t", "y", "s", "r", "u", "v", "w", "xi", "tau", "theta", "zeta")
"""Names that are likely to be the variable, the likeliest first."""
_LETTER = rf"[A-Za-z]|{'|'.join(sorted(GREEK))}"


def with_variable(
    parts: Sequence[list[Token]],
    given: str | None,
    defined: Collection[str] = (),
    shown: Iterable[Token] = (),
    choose: Callable[[Sequence[set[str]]], str] | None = None,
) -> tuple[list[list[Token]], str, bool]:
    """The parts with D for the derivation and x for the variable; its name; whether it is sure.

    A name that the text has `defined` is no derivation. The frame may have `shown` the variable.
    If nothing does, one is chosen from the names in the arguments of the functions.
    """
    marks = {token.value: token for token in shown}
    parts = [list(_leibniz(part, marks)) for part in parts]
    names = {token.value for part in parts for token in part if token.kind == "name"}
    known = derivations(names - set(defined))
    parts = [list(_derivations(part, known, marks)) for part in parts]
    for part in parts:
        marks |= _of_derivatives(part)
    variable = shown_variable({name: token.place for name, token in marks.items()}, given)
    is_sure, variable = (
        bool(variable),
        checked(
            variable or _guess(list(itertools.chain(*parts)), defined, choose or shared_variable)
        ),
    )
    renamed = [
        [
            t._replace(value=exchanged_name(t.value, variable)) if t.kind == "name" else t
            for t in part
        ]
        for part in parts
    ]
    return renamed, variable, is_sure


def exchanged_name(name: str, variable: str) -> str:
    """The user's variable for x, and x for it."""
    return {"x": variable, variable: "x"}.get(name, name)


def shown_variable(marks: Mapping[str, Place], given: str | None) -> str | None:
    """The one variable that derivatives are taken in, or that was given."""
    if len(marks) > 1:
        first, second, *_ = marks
        raise marks[second].error(f"there are two variables, {first} and {second}: {PARTIAL}")
    if given and marks and given not in marks:
        raise InputError(f"the variable is given as {given}, but the text has {next(iter(marks))}")
    return given or next(iter(marks), None)


def checked(variable: object) -> str:
    """The name of a variable, in which θ and \\theta are theta. It may be SymPy's symbol."""
    if getattr(variable, "is_Symbol", False):
        variable = str(variable)
    if isinstance(variable, str) and variable.removeprefix("\\").isidentifier():
        variable = ascii_name(variable.removeprefix("\\"), Place("", 0)).replace("lambda", "lamda")
    if not is_variable(variable):
        raise InputError(f"the variable cannot be called {variable!r:.40}")
    return str(variable)


def derivations(names: Iterable[str]) -> dict[str, tuple[str, int]]:
    """The variable, if it shows one, and the order of each of D, Dz, D_z and ∂_zz among the names.

    Beside a plain D, a name such as Da is a constant.
    """
    names, found = set(names), {}
    has_plain = not names.isdisjoint(("D", "Dx", "dx", "partial"))
    for name in names:
        if match := re.fullmatch(rf"D|partial(?:_(\w+))?|D_(\w+)|D({_LETTER})|d(x)", name):
            index = next(filter(None, match.groups()), "")
            order = len(index) if len(set(index)) == 1 and not index.isdecimal() else 1
            variable = index[0] if order > 1 else index
            is_odd = variable not in USUAL and (has_plain or not variable[:1].isalpha())
            if not (name[0] == "D" and variable and is_odd):
                found[name] = variable, order
    return found


def _derivations(
    tokens: list[Token], known: Mapping[str, tuple[str, int]], marks: dict[str, Token]
) -> Iterator[Token]:
    for token in tokens:
        if token.kind != "name" or token.value not in known:
            yield token
            continue
        variable, order = known[token.value]
        if re.fullmatch(r"[xyzt][xyzt_]*[xyzt]", variable):
            raise token.place.error(PARTIAL)
        if variable:
            marks.setdefault(variable, token)
        words = ["D"] if order == 1 else ["(", "D", "^", str(order), ")"]
        yield token.like(words[0])._replace(gap=token.gap or " " * (order > 1))
        yield from map(token.like, words[1:])


def _leibniz(tokens: list[Token], marks: dict[str, Token]) -> Iterator[Token]:
    """d/dx and d²y/dx², with a stroke or as a fraction."""
    closers, index = partners(tokens), 0
    while index < len(tokens):
        token, found, after = tokens[index], None, index + 1
        if token.kind == "frac" and (middle := closers.get(index + 1)) and middle + 1 in closers:
            after = closers[middle + 1] + 1
            if _is_differential(tokens[index + 2]):
                below = tokens[middle + 2 : after - 1]
                if [t.kind for t in below[:4]] == ["(", "name", "name", ")"]:  # Sage's (∂x)².
                    below = [*below[1:3], *below[4:]]
                found = _quotient(tokens[index + 2 : middle], below)
                found = found if found and found[3] == len(below) else None
        elif _is_differential(token):
            nearby = tokens[index : index + 12]
            stroke = next((i for i in top_level(nearby) if nearby[i].kind in "/+-*"), 0)
            outer = [nearby[i] for i in top_level(nearby, 1, stroke)]
            if nearby[stroke].kind == "/" and not any(map(_is_differential, outer)):
                below = tokens[index + stroke + 1 : index + stroke + 7]
                found = _quotient(nearby[:stroke], below, is_stroke=True)
                after = index + stroke + 1 + (found[3] if found else 0)
        if found is None:
            yield token
            index += 1
            continue
        operand, variable, order, _ = found
        marks.setdefault(variable, token)
        if operand:
            start, end = ["diff", "("], [",", variable, ",", str(order), ")"]
        else:
            start, end = ["(", "D"], ["^", str(order), ")"]
        yield token.like(start[0])._replace(gap=token.gap or " ")
        yield from [token.like(start[1]), *_leibniz(operand, marks), *map(token.like, end)]
        index = after


def _is_differential(token: Token) -> bool:
    return token.kind == "name" and bool(re.fullmatch(rf"partial|d(?:{_LETTER})?", token.value))


def _quotient(
    above: list[Token], below: list[Token], *, is_stroke: bool = False
) -> tuple[list[Token], str, int, int] | None:
    """What is differentiated, the variable, the order, and how many tokens below that takes."""
    if not below or not (_is_differential(below[0]) or below[0].value.startswith("partial_")):
        return None
    variable, used = re.sub(r"^(?:partial_?|d)", "", below[0].value), 1
    if not variable:
        if not below[1:] or below[1].kind != "name" or not re.fullmatch(_LETTER, below[1].value):
            return None
        variable, used = below[1].value, 2
    lower, length = _order(below[used:])
    upper, skipped = _order(above[1:])
    if is_stroke and len(above) == 1 and above[0].value in ("d", "partial"):
        lower, length = 1, 0  # d/dx^2 is the square of d/dx.
    operand = above[1 + skipped :]
    if name := re.sub(r"^(?:partial|d)", "", above[0].value):
        operand = [above[0].like(name), *operand]
    if any(token.value.startswith("partial") for token in below[used + length :]) and not is_stroke:
        raise above[0].place.error(PARTIAL)
    if upper != lower or upper > limits.ORDER:
        raise above[0].place.error(
            "the orders above and below this derivative differ, or are too high"
        )
    return operand, variable, upper, used + length


def _order(tokens: list[Token]) -> tuple[int, int]:
    """The exponent that the tokens start with, and how many of them it takes."""
    kinds = [token.kind for token in tokens[:4]]
    for shape in (["^", "number"], ["^", "{", "number", "}"]):
        if kinds[: len(shape)] == shape and (digits := tokens[len(shape) // 2].value).isdecimal():
            return int(digits[:9]), len(shape)
    return 1, 0


def _of_derivatives(tokens: list[Token]) -> dict[str, Token]:
    """The variables in diff(f, t), f.diff(t) and y''(t)."""
    marks, closers = dict[str, Token](), partners(tokens)
    for index, token in enumerate(tokens):
        if (last := closers.get(index + 1)) is None:
            continue
        first: int | None = None
        if token.kind == ".diff":
            first = index + 2
        elif token.value == "diff":
            commas = (i for i in top_level(tokens, index + 2) if tokens[i].kind == ",")
            first = next(commas, None)
        elif token.kind == "'" and last == index + 3:
            function = next(
                (t for t in reversed(tokens[max(index - 99, 0) : index]) if t.kind != "'"), token
            )
            first = None if function.value in FUNCTIONS else index + 2
        for part in tokens[first:last] if first else ():
            if part.kind == "name":
                marks.setdefault(part.value, part)
    return marks


def _guess(
    tokens: list[Token], defined: Collection[str], choose: Callable[[Sequence[set[str]]], str]
) -> str:
    """With no x in the text, the variable is what the functions depend on."""
    names = {token.value for token in tokens if token.kind == "name"}
    primed = {a.value for a, b in itertools.pairwise(tokens) if a.kind == "name" and b.kind == "'"}
    if "x" in names and ("D" in names or primed != {"x"}):
        return "x"
    if "x" in names or any(token.value == "dot" and token.kind == "'" for token in tokens):
        return "t"
    closers, arguments = partners(tokens), list[set[str]]()
    for index, token in enumerate(tokens):
        is_exponential = token.value in ("e", "E") and tokens[index + 1].kind == "^"
        is_applied = token.value in defined and closers.get(index + 1) == index + 3
        if token.kind == "name" and (
            token.value in FUNCTIONS - {"sqrt"} or is_exponential or is_applied
        ):
            start = after_exponent(tokens, index + 1, closers) if not is_exponential else index + 2
            is_bare = start not in closers
            stop = start + (1 if is_exponential else 3) if is_bare else closers[start]
            inside = (tokens[i] for i in range(start, min(stop, len(tokens))))
            found = {
                t.value
                for t in itertools.takewhile(lambda t: t.kind not in ",;", inside)
                if t.kind == "name"
            }
            if found and not (is_bare and token.value == "wp"):
                arguments.append(found - {"I", "D", "pi", "Pi", *FUNCTIONS} - primed - set(defined))
    return choose([names for names in arguments if names] if defined else arguments)


def shared_variable(arguments: Sequence[set[str]]) -> str:
    """The one name, or the one usual name, that stands in the argument of every function."""
    shared = set.intersection(*arguments) if arguments else set()
    usual = [name for name in USUAL if name in shared]
    if len(usual) > 1 or (len(shared) > 1 and not usual):
        raise InputError(
            f"the variable could be any of {', '.join(sorted(shared))}; give --variable"
        )
    return next(iter(usual or shared), "x")
