"""Sentences with formulas in them, which each format sets in its own way."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from commutant.writing.operators import Text, Writer

T = TypeVar("T")


class Coefficients(NamedTuple):
    """An operator."""

    texts: Sequence[str]
    variable: str = "x"


class Coordinates(NamedTuple):
    """A point."""

    texts: Sequence[str]


Side = str | Coefficients | Coordinates


class Math(NamedTuple):
    """A formula, or two with a sign between them."""

    left: Side
    right: Side | None = None
    sign: str = "="

    def written(self, writer: Writer[T], sign: str | None = None) -> T:
        def side(value: Side) -> T:
            if isinstance(value, Coefficients):
                return writer.operator(*value)
            if isinstance(value, Coordinates):
                return writer.bracketed(writer.listed([writer.formula(t) for t in value.texts]))
            return writer.formula(value)

        if self.right is None:
            return side(self.left)
        return writer.equation(side(self.left), sign or self.sign, side(self.right))


class Code(NamedTuple):
    """Text to be typed."""

    text: str


@dataclass(frozen=True, init=False)
class Sentence:
    """
    >>> str(Sentence("except where ", zeros(["a**2 - 2", "b"])))
    'except where a^2 - 2 = 0, b = 0'
    """

    pieces: tuple[str | Math | Code, ...]

    def __init__(self, *parts: "str | Math | Code | Sentence") -> None:
        pieces = (p for s in parts for p in (s.pieces if isinstance(s, Sentence) else [s]) if p)
        object.__setattr__(self, "pieces", tuple(pieces))

    def __bool__(self) -> bool:
        return bool(self.pieces)

    def __str__(self) -> str:
        return self.written(str, lambda math: math.written(_TEXT), str)

    def written(
        self, words: Callable[[str], str], math: Callable[[Math], str], code: Callable[[str], str]
    ) -> str:
        return "".join(
            words(p) if isinstance(p, str) else math(p) if isinstance(p, Math) else code(p.text)
            for p in self.pieces
        )


class Note(Sentence):
    """A doubt about how the input was read, which every format makes prominent."""

    def __init__(self, text: str) -> None:
        super().__init__(f"Note: {text}")


_TEXT = Text()


def joined(parts: Iterable[str | Math | Code | Sentence], between: str = ", ") -> Sentence:
    return Sentence(*[piece for part in parts for piece in (between, part)][1:])


def names(symbols: Iterable[str]) -> Sentence:
    return joined(map(Math, symbols))


def zeros(equations: Iterable[str]) -> Sentence:
    return joined(Math(equation, "0") for equation in equations)


def counted(count: int, noun: str) -> str:
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"
