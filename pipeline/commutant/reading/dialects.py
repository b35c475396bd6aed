"""What Maple, Mathematica, Sage, SymPy and dalgebra call things, in our own words."""

import re
from collections.abc import Callable, Iterable

from commutant import limits
from commutant.formulas.functions import BY_MODULUS, BY_PARAMETER, JACOBI
from commutant.formulas.parser import wrap
from commutant.formulas.tokens import Token, after_exponent, partners, separated, top_level
from commutant.formulas.tree import Node
from commutant.reading.unsupported import MATRIX

OTHER_NAMES = {
    **dict.fromkeys(["WeierstrassP", "weierstrassP", "weierstrass_p", "weierstrass_P"], "wp"),
    **dict.fromkeys(["WeierstrassPPrime", "weierstrassPPrime", "weierstrass_p_prime"], "wp'"),
    **dict.fromkeys(["Derivative", "derivative", "Diff"], "diff"),
    "sh": "sinh",
    "ch": "cosh",
    "th": "tanh",
    "cth": "coth",
    "tg": "tan",
    "ctg": "cot",
}
"""Functions. Where no bracket follows, these are ordinary names."""

PERIODS = "(periods)"
"""The call that holds what follows the stroke in ℘(x | τ)."""
_RANGES = {
    **dict.fromkeys(["sum", "Sum", "add", "summation"], "∑"),
    **dict.fromkeys(["product", "Product", "prod", "mul"], "∏"),
}

Rewrite = Callable[[re.Match[str]], Iterable[str]]


def substitute(tokens: list[Token], pattern: str, rewrite: Rewrite) -> list[Token]:
    """Replace each run of tokens that matches. In the pattern a space follows each token."""
    words = [t.value if t.kind in ("name", "number") else t.kind for t in tokens]
    starts, offset = {}, 0
    for index, word in enumerate([*words, ""]):
        starts[offset], offset = index, offset + len(word) + 1
    result, done = [], 0
    for match in re.finditer(rf"(?<!\S)(?:{pattern})", " ".join(words) + " "):
        first = tokens[starts[match.start()]]
        new = [first.like(word) for word in rewrite(match)]
        result += [*tokens[done : starts[match.start()]], new[0]._replace(gap=first.gap), *new[1:]]
        done = starts[match.end()]
    return result + tokens[done:]


def in_our_tokens(tokens: list[Token], generator: str | None) -> list[Token]:
    """The derivatives and functions of other systems, in the tokens that the parser knows."""

    def primed(name: str, order: int) -> list[str]:
        return [name, *"'" * min(order, limits.NESTING + 1)]

    name, order = r"([A-Za-z#]\w*) ", r"([0-9]{1,3}) "
    own = "|".join(filter(None, ["wp", generator]))
    rules: list[tuple[str, Rewrite]] = [
        (rf"Derivative \[ {order}\] \[ {name}\] ", lambda m: primed(m[2], int(m[1]))),
        (rf"\( D @ @ {order}\) \( {name}\) ", lambda m: primed(m[2], int(m[1]))),
        (rf"D \[ (0 (?:, 0 )*)\] \( {name}\) ", lambda m: primed(m[2], m[1].count("0"))),
        (r"D \( ([yfuwvz]|psi|phi) \) (?=(?:\) )*\( \w+ \) )", lambda m: primed(m[1], 1)),
        (r"(?:^|(?<=[-+*/=(,] ))' (?=diff )(diff) ", lambda m: [m[1]]),
        (rf"Subscript \[ {name}, (\w+) \] ", lambda m: [f"{m[1]}_{m[2]}"]),
        (rf"{name}\$ {order}", lambda m: [m[1], ",", m[2]]),
        (rf"({own})_(p+) ", lambda m: primed(m[1], len(m[2]))),
        (r"weierstrass_p ' (?=[(\[] )", lambda m: primed("wp", 1)),
        (
            rf"({'|'.join(OTHER_NAMES)}) (?=[(\[] )",
            lambda m: primed(OTHER_NAMES[m[1]].rstrip("'"), OTHER_NAMES[m[1]].count("'")),
        ),
    ]
    for pattern, rewrite in rules:
        tokens = substitute(tokens, pattern, rewrite)
    tokens = _with_ranges(_with_periods(_with_jacobi(tokens, generator)))
    for index, token in enumerate(tokens):
        if token.value == "D" and tokens[index + 1].kind == "[" and _has_comma(tokens, index + 2):
            tokens[index] = token._replace(value="diff")
        if (
            token.value in ("Matrix", "matrix", "vector", "Vector")
            and tokens[index + 1].kind in "(["
        ):
            raise token.place.error(MATRIX)
    return [token._replace(kind="name") if token.kind == "#" else token for token in tokens]


def _with_jacobi(tokens: list[Token], generator: str | None) -> list[Token]:
    """sn(x, k) by Maple's name, and sn(x|m) and JacobiSN[x, m] by Sage's. So dn is no dx."""
    closers, tokens = partners(tokens), list(tokens)
    for index, token in enumerate(tokens):
        name = BY_MODULUS.get(token.value, token.value)
        if token.kind != "name" or name not in JACOBI or name == generator:
            continue
        opener = after_exponent(tokens, index + 1, closers)
        inside = top_level(tokens, opener + 1) if opener in closers else ()
        if (stroke := next((i for i in inside if tokens[i].kind in (",", ";", "|")), None)) is None:
            is_function = name in ("sn", "cn", "dn") or token.place.starts(r"\{?\\")
            following = tokens[min(opener, len(tokens) - 1)]
            if is_function and following.kind in ("name", "number", "frac", *"([{"):
                raise token.place.error(
                    f"{name} has the wrong number of arguments; write {name}(x, k) with its modulus"
                )
            continue
        is_mathematica = name != token.value and tokens[opener].kind == "["
        by_parameter = is_mathematica or tokens[stroke].kind == "|"
        tokens[stroke] = tokens[stroke].like(",")
        tokens[index] = token._replace(
            value=f"jacobi_{name}" if by_parameter else f"Jacobi{name.upper()}"
        )
    return tokens


def _with_periods(tokens: list[Token]) -> list[Token]:
    """wp(x | a, b) as wp(x, PERIODS(a, b))."""
    closers, changed = partners(tokens), dict[int, list[Token]]()
    for index in (i for i, token in enumerate(tokens) if token.value == "wp"):
        opener = after_exponent(tokens, index + 1, closers)
        inside = top_level(tokens, opener + 1) if opener in closers else ()
        for stroke in [i for i in inside if tokens[i].kind == "|"][:1]:
            sign, closer = tokens[stroke], tokens[closers[opener]]
            changed[stroke] = [
                sign.like(","),
                Token("name", PERIODS, "", sign.place),
                sign.like("("),
            ]
            changed[closers[opener]] = [sign.like(")"), closer]
    return [new for index, token in enumerate(tokens) for new in changed.get(index, [token])]


def _with_ranges(tokens: list[Token], depth: int = 0) -> list[Token]:
    """sum(f, j = 1..3), Sum[f, {j, 1, 3}] and sum(f, j, 1, 3), as (∑ {j} {1} {3} (f))."""
    closers, found, index = partners(tokens), list[Token](), 0
    while index < len(tokens):
        token, last = tokens[index], closers.get(index + 1)
        term, *rest = (
            separated(tokens[index + 2 : last], ",") if token.value in _RANGES and last else [[]]
        )
        if not (rest and last):
            found.append(token)
            index += 1
            continue
        limit = tokens[index + 3 + len(term) : last]
        if partners(limit).get(0) == len(limit) - 1:
            limit = limit[1:-1]
        parts = separated(limit, ",", "=", "..")
        if len(parts) == 2 and tokens[index + 1].kind == "[":
            parts.insert(1, [token.like("1")])
        if len(parts) != 3 or depth > limits.NESTING:
            raise token.place.error("a sum or a product needs one range, as in sum(…, j = 1..3)")
        found += [token.like("{")._replace(gap=token.gap), token.like(_RANGES[token.value])]
        for part in (*parts, _with_ranges(term, depth + 1)):
            found += [token.like("{"), *part, token.like("}")]
        found.append(token.like("}"))
        index = last + 1
    return found


def _has_comma(tokens: list[Token], start: int) -> bool:
    return any(tokens[index].kind == "," for index in top_level(tokens, start))


def _with_euler(tree: Node, notes: list[str]) -> Node:
    """Maxima's %e and Mathematica's E are Euler's number, wherever they stand."""
    calls = (
        node
        for node in tree.walk()
        if node.kind == "call" and "\\" not in node.place.text.replace("\\[", "")
    )
    is_mathematica = any(
        call.place.starts(r"[A-Z][a-z]\w*\[")
        or (call.place.starts(r"\w'*\[") and call.children[0].is_name("x"))
        for call in calls
    )
    spelling = r"%e|\\\[ExponentialE" + r"|E(?![\w$])" * is_mathematica

    def euler(node: Node) -> Node:
        base, *exponent = node.children if node.kind == "power" else [node]
        if base.is_name("E") and base.place.starts(spelling):
            if not exponent and node.place.starts("E"):
                notes.append("E is Euler's number in Mathematica; give a constant another name")
            return node.like("call", "exp", *map(euler, exponent or [node.like("number", "1")]))
        return node._replace(children=tuple(map(euler, node.children)))

    return euler(tree) if tree.has("E") else tree


def in_our_nodes(tree: Node, notes: list[str]) -> Node:
    """The calls of other systems, and e^x, in the nodes that have a value."""
    tree = _with_euler(tree, notes)
    bases = {
        node.children[0].value
        for node in tree.walk()
        if node.kind == "power"
        and node.children[0].value in ("e", "E")
        and node.children[1].has("x")
    }
    phases = (child for node in tree.walk() if node.kind == "call" for child in node.children)
    is_maple = any(node.place.text.startswith("Dx", node.place.offset) for node in tree.walk())
    has_pi = is_maple or any(child.has("Pi") for child in phases if child.kind != "call")
    return _rewritten(tree, bases, has_pi=has_pi)


def _rewritten(node: Node, bases: set[str], *, has_pi: bool) -> Node:
    if node.kind == "list":
        raise node.place.error(MATRIX)
    children = node.children
    if node.kind == "call" and node.value in ("wp", "diff", "sum"):
        children = tuple(
            c for child in children for c in (child.children if child.kind == "list" else [child])
        )
    children = tuple(_rewritten(child, bases, has_pi=has_pi) for child in children)
    if has_pi and node.is_name("Pi") and not node.place.text.startswith("_", node.place.offset):
        return node.like("name", "pi")
    is_euler = node.kind == "power" and children[0].kind == "name" and children[0].value in bases
    if is_euler and any(part.kind == "name" for part in children[1].walk()):
        return node.like("call", "exp", children[1])
    return _our_call(node, children) if node.kind == "call" else node._replace(children=children)


def _our_call(node: Node, children: tuple[Node, ...]) -> Node:
    """Another system's call as a node of ours, given its rewritten arguments."""
    if node.value in BY_PARAMETER:
        moduli = (m.like("call", "sqrt", m) for m in children[1:])
        return node.like("call", BY_PARAMETER[node.value], children[0], *moduli)
    if node.value in BY_MODULUS:
        return node.like("call", BY_MODULUS[node.value], *children)
    match node.value, children:
        case "Rational", (above, below):
            return wrap("product", above, wrap("inverse", below))
        case "Integer" | "S", (number,) if not any(part.kind == "name" for part in number.walk()):
            return number
        case "Power" | "pow", (_, _):
            return wrap("power", *children)
        case "Plus", _:
            return wrap("sum", *children)
        case "sum", _ if node.children[0].kind == "list" and len(node.children) == 1:
            return wrap("sum", *children)
        case "diff", (function,):
            return node.like("call", "diff", function, node.like("name", "x"))
    return node._replace(children=children)
