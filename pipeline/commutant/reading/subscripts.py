"""Derivatives and arguments as papers abbreviate them: y_xx, u_{2x} and u(t, x)."""

import itertools
import re
from collections.abc import Collection, Sequence

from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.tokens import Token
from commutant.reading.dialects import substitute


def with_derivatives(tokens: list[Token], defined: Collection[str]) -> list[Token]:
    """y_xx, y^(4) and xy′, in a text that has no D."""
    names = [token.value for token in tokens if token.kind == "name" and token.value not in defined]
    if any(re.fullmatch(r"D|D_?[a-z]+|d[a-z]|partial\w*|diff", name) for name in names):
        return tokens
    primed = {a.value for a, b in itertools.pairwise(tokens) if b.kind == "'" and a.kind == "name"}
    primed -= set(defined)
    unknowns = "|".join(map(re.escape, sorted(primed - {"x", "wp"} | {"y"})))
    for letter in sorted(name for name in primed - {"x"} if len(name) == 1)[:2]:
        tokens = substitute(tokens, rf"([A-Za-z][\d_]*)({letter}) ", lambda m: [m[1], m[2]])
    pattern = rf"({unknowns}) \^ \( ([0-9]{{1,2}}) \) "
    tokens = substitute(tokens, pattern, lambda m: [m[1], *"'" * int(m[2])])
    if primed or not any(re.fullmatch(r"[A-Za-z]+_([xzt])\1+", name) for name in names):
        return tokens
    return substitute(
        tokens,
        r"([A-Za-z]+)_(([xzt])\3{0,63}) ",
        lambda m: ["diff", "(", m[1], ",", m[3], ",", str(len(m[2])), ")"],
    )


def with_repeated_subscripts(
    parts: Sequence[list[Token]], variable: str, defined: Collection[str]
) -> list[list[Token]]:
    """u_{2x} is u_xx where the text has a u, and no u₂."""
    names = {token.value for part in parts for token in part if token.kind == "name"}
    stems = {re.sub(f"_(?:{variable})+$", "", name) for name in names}

    def repeated(token: Token) -> Token:
        match = re.fullmatch(rf"(\w+)_([1-9]\d?){variable}", token.value)
        if not match or match[1] not in stems or token.value in defined:
            return token
        stem, count = match.groups()
        if f"{stem}_{count}" in stems:
            raise token.place.error(
                f"{token.value} could be a derivative of {stem} or of {stem}_{count}; "
                f"write {stem}_{{{variable * int(count)}}} or {stem}_{{{count},{variable}}}"
            )
        return token._replace(value=f"{stem}_{variable * int(count)}")

    return [list(map(repeated, part)) for part in parts]


def with_time_last(tokens: list[Token], defined: Collection[str]) -> list[Token]:
    """u(t, x) as u(x, t), where TeX or a space would make the bracket a factor."""
    tokens = list(tokens)
    for index, name in enumerate(tokens):
        bracket = tokens[index + 1 : index + 6]
        is_free = name.kind == "name" and name.value not in (*FUNCTIONS, *defined)
        if is_free and [token.value for token in bracket] == [*"(t,x)"] and bracket[0].gap:
            tokens[index + 2], tokens[index + 4] = bracket[3], bracket[1]
    return tokens
