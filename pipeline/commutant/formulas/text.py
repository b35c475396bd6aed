"""The canonical text of numbers, terms, sums and polynomials, which SymPy reads too."""

import re
from collections.abc import Iterable, Sequence

from flint import fmpq, fmpz

from commutant.formulas.names import GREEK, is_letter
from commutant.polynomials.rings import Polynomial, Ring, primitive

LONGEST_SUM = 400
"""Python's compiler, which SymPy reads with, overflows on long sums. So they are bracketed."""


def power_text(base: str, exponent: int) -> str:
    """
    >>> power_text("a", 2), power_text("x**(1/6)", 4)
    ('a**2', 'x**(2/3)')
    """
    if exponent == 1:
        return base
    if base[-1] == ")" and (root := re.fullmatch(r"(.*)\*\*\(1/(\d+)\)", base)):
        return f"{root[1]}**({fmpq(exponent, int(root[2]))})"
    return f"{base}**{exponent}"


def term_text(number: fmpq, above: Sequence[str], below: Sequence[str] = ()) -> str:
    signed, _, denominator = str(number).partition("/")
    size = signed.removeprefix("-")
    top = "*".join(above if above and size == "1" else [size, *above])
    bottom = [denominator, *below] if denominator else below
    if len(bottom) > 1:
        top += f"/({'*'.join(bottom)})"
    elif bottom:
        top += f"/{bottom[0]}"
    return top if size == signed else "-" + top


def sum_text(terms: Sequence[str]) -> str:
    if len(terms) > LONGEST_SUM:
        starts = range(0, len(terms), LONGEST_SUM)
        return sum_text([f"({sum_text(terms[i : i + LONGEST_SUM])})" for i in starts])
    return " + ".join(terms).replace("+ -", "- ") or "0"


def euler_text(coefficients: Sequence[fmpz]) -> list[str]:
    """The coefficients of Σ bₖ xᵏ⁻ᵐ Dᵏ, as `Printer` writes them but many times faster."""
    m = len(coefficients) - 1
    return [
        f"{b}/{power_text('x', m - k)}" if b and k < m else str(b)
        for k, b in enumerate(coefficients)
    ]


def flint_text(polynomial: Polynomial) -> str:
    """A polynomial in very many variables, for which FLINT's own printer is much faster."""
    text = re.sub(r"(\d+)/(\d+)\*(\S+)", r"\1*\3/\2", str(polynomial).replace("^", "**"))
    return sum_text(re.sub(r"(?<![\w*])1\*", "", text).replace(" - ", " + -").split(" + "))


def polynomial_text(polynomial: Polynomial) -> str:
    names = polynomial.context().names()
    return sum_text(
        [
            term_text(c, [power_text(name, e) for name, e in zip(names, m, strict=True) if e])
            for m, c in polynomial.terms()
        ]
    )


def read_polynomial(text: str, ring: Ring) -> Polynomial:
    """The inverse of the two functions above, by FLINT's parser."""
    return Polynomial(text.replace("**", "^"), ring)


def equation_texts(polynomials: Iterable[Polynomial]) -> list[str]:
    return [polynomial_text(primitive(polynomial)) for polynomial in polynomials]


def signed_terms(text: str) -> list[tuple[str, str]]:
    """The terms of a canonical sum, in which spaces stand only around signs and after commas.

    >>> signed_terms("-a/(b - 1) + 2")
    [('-', 'a/(b - 1)'), ('+', '2')]
    """
    if " " not in text:
        return [("-", text[1:]) if text[0] == "-" else ("+", text)]
    first, *rest = re.split(r" ([-+]) ", text)
    words = ["-", first[1:], *rest] if text[0] == "-" else ["+", first, *rest]
    terms: list[tuple[str, str]] = []
    depth = 0
    for sign, word in zip(words[::2], words[1::2], strict=True):
        if depth:
            terms[-1] = terms[-1][0], f"{terms[-1][1]} {sign} {word}"
        else:
            terms.append((sign, word))
        depth += word.count("(") - word.count(")")
    return terms


def with_invariants(text: str, invariants: Sequence[str]) -> str:
    """The text with g2 and g3 among the arguments of each ℘.

    >>> with_invariants("wp_prime(x/(a + 1))*wp(x)", ["0", "1"])
    'wp_prime(x/(a + 1), 0, 1)*wp(x, 0, 1)'
    """
    parts, opened = [], []
    for part in re.split(r"((?:\bwp(?:_prime)?)?\(|\))", text):
        if part.endswith("("):
            opened.append(part != "(")
        parts.append(", ".join(["", *invariants]) + ")" if part == ")" and opened.pop() else part)
    return "".join(parts)


def with_subscripts(text: str, variable: str) -> str:
    """The text with undefined functions as papers write them.

    >>> with_subscripts("diff(u(x, t), t, x, 1) + u(x, t)*diff(v(x), x, 3)", "x")
    'u_tx + u*v_xxx'
    """

    def written(match: re.Match[str]) -> str:
        name, time, order = match["name"], match["time"] or "", int(match["order"] or 0)
        is_undefined = is_letter(name) or (name in GREEK and "," in match["arguments"])
        if not is_undefined:
            return match[0]
        return f"{name}_{time}{variable * order}" if match["diff"] else name

    arguments = rf"(?P<arguments>{variable}|{variable}, \w+|\w+, {variable})"
    orders = rf"(?:, (?P<time>t))?(?:, {variable}, (?P<order>\d+))?\)"
    return re.sub(
        rf"(?P<diff>diff\()?\b(?P<name>\w+)\({arguments}\)(?(diff){orders})", written, text
    )


def negated(text: str) -> str:
    return sum_text([term if sign == "-" else f"-{term}" for sign, term in signed_terms(text)])


def root_text(radicand: str, order: int) -> str:
    """
    >>> root_text("-1", 2), root_text("x", 2), root_text("2", 3), root_text("x + 1", 3)
    ('I', 'sqrt(x)', '2**(1/3)', '(x + 1)**(1/3)')
    """
    if order == 2:
        return "I" if radicand == "-1" else f"sqrt({radicand})"
    return f"{radicand if radicand.isalnum() else f'({radicand})'}**(1/{order})"


def arguments_of(text: str) -> list[str]:
    """What stands between the commas of the first bracket.

    >>> arguments_of("sn(x/(a + 1), k)**2")
    ['x/(a + 1)', 'k']
    """
    found, depth = [""], 0
    for character in text[text.find("(") + 1 :]:
        depth += (character == "(") - (character == ")")
        if depth < 0:
            break
        if character == "," and not depth:
            found.append("")
        else:
            found[-1] += character
    return [argument.strip() for argument in found]
