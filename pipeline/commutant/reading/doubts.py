"""Readings that stand, but may not be what was meant. Each note says how to get the other."""

import itertools
import re
from collections.abc import Collection, Iterator

from commutant.formulas.names import FUNCTIONS, GREEK, HALF_PERIOD, JACOBI, RESERVED, natural_key
from commutant.formulas.tree import Node
from commutant.reading.equations import depends_on_x
from commutant.reading.variable import USUAL

_ROOTS = re.compile(r"e_?[123]")
_RUN_TOGETHER = re.compile(
    rf"(?:{'|'.join(sorted(GREEK))})[\d_]*x|.*\dx|\w+_\d+[A-Za-z]+|(?:{'|'.join(sorted(FUNCTIONS))})\d\w*"
)


def doubts(
    tree: Node, generator: str | None, variable: str, is_sure: bool, numbers: Collection[str] = ()
) -> Iterator[str]:
    """The notes on an operator's names. `is_sure` says that its variable was shown or given."""
    names = {node.value for node in tree.walk() if node.kind == "name"} - RESERVED
    names -= {generator or "", *numbers}
    constants = sorted(names, key=natural_key)
    calls = [node for node in tree.walk() if node.kind == "call"]
    if "i" in names:
        yield "i is read as a constant; write I for the imaginary unit"
    if not is_sure and variable not in USUAL:
        yield f"{variable} is read as the variable; if it is a constant, give --variable x"
    if variable in names:
        yield f"x is read as a constant, since the variable is {variable}"
    elif constants and tree.has("D") and not depends_on_x(tree, generator):
        likely = [name for name in USUAL if name in names]
        if likely or not is_sure:
            yield (
                f"the text has no {variable}, so {(likely or constants)[0]} is read as a constant; "
                "name another variable with --variable"
            )
    if "pi" in names and not any(c.has("pi") for c in calls if c.value not in ("sqrt", "diff")):
        yield "pi is read as any other name is; it is the number only in a function's argument"
    for name in sorted(names & {"sn", "cn", "dn"}):
        yield f"{name} is read as a constant; write {name}(x, k) for Jacobi's function"
    if names & {"e", "E"} and any(
        c.value == "exp" and c.place.text[c.place.offset :].startswith(("e^", "E^")) for c in calls
    ):
        yield "e is Euler's number under an exponent with a name in it, and elsewhere a constant"
    yield from _in_the_text(tree)
    yield from _periods(calls)
    yield from _beside_weierstrass(tree, constants, [call for call in calls if call.value == "wp"])
    for name in constants:
        if _RUN_TOGETHER.fullmatch(name):
            yield f"{name} is read as one constant; write a product with *"
        elif name.endswith("_p") and name[:-2] in names:
            yield f"{name} is read as a constant; for a derivative give --field"
        elif (twin := re.sub(r"_(?=\d)", "", name, count=1)) != name and twin in names:
            yield f"{twin} and {name} are read as two constants; spell them alike to have one"


def _periods(calls: list[Node]) -> Iterator[str]:
    for call in calls:
        for name in (n.value for n in call.children[0].walk() if n.kind == "name"):
            if call.value in JACOBI and re.fullmatch(r"K[_\dp]*|iK", name):
                yield f"{name} is read as a general shift; for sn at a quarter period write cd"
            is_omega = re.fullmatch(r"omega\w*|w_?[123]", name) and not HALF_PERIOD.fullmatch(name)
            if call.value == "wp" and is_omega:
                yield f"{name} is read as a general constant; the half periods are omega_1, 2 and 3"


def _in_the_text(tree: Node) -> Iterator[str]:
    """What only the text shows, and not the tree."""

    def starts(node: Node, pattern: str) -> bool:
        return bool(re.compile(pattern).match(node.place.text, node.place.offset))

    derivations = [node for node in tree.walk() if node.is_name("D")]
    if any(starts(d, r"dx\b") for d in derivations) and any(starts(d, "D") for d in derivations):
        yield "dx is read as the derivation, as D is; write d*x for a product"
    for node in tree.walk():
        for name, bracket in itertools.pairwise(node.children if node.kind == "product" else ()):
            if starts(name, r"[fuUV](?:\\left)?\(") and bracket.has("x"):
                f = name.value
                yield f"{f}(…) is read as a constant times the bracket; write {f}*(…) if so"


def _beside_weierstrass(tree: Node, constants: list[str], calls: list[Node]) -> Iterator[str]:
    given = {n.value for call in calls for part in call.children[1:] for n in part.walk()}
    has_half_period = any(HALF_PERIOD.fullmatch(name) for name in constants)
    roots = [name for name in constants if _ROOTS.fullmatch(name) and name not in given]
    if calls and roots and not has_half_period:
        yield (
            f"{', '.join(roots)}: read as free constants, not as roots of the cubic; "
            "they are its roots beside a half period, as in wp(x + omega_1)"
        )
    for node in tree.walk() if calls else ():
        if node.kind == "number" and re.fullmatch(r"\d+e[123]", node.value):
            yield f"{node.value} is read as a number; for a multiple of {node.value[-2:]} write *"
    loose = [name for name in ("g2", "g3") if name in constants and name not in given]
    if loose and given:
        yield f"{loose[0]} is read as a free constant, as wp has other invariants; give its value"


def trailing_functions(node: Node, generator: str | None) -> bool:
    """Whether a function stands to the right of D in a bare product, as in 6*D/x^2."""
    if node.kind != "product" or node.value:
        return False
    operators = [index for index, factor in enumerate(node.children) if factor.has("D")]
    if len(operators) != 1:
        return False
    factor = node.children[operators[0]]
    while factor.kind in ("negative", "power"):
        factor = factor.children[0]
    right = node.children[operators[0] + 1 :]
    return factor.is_name("D") and any(depends_on_x(part, generator) for part in right)


def coefficients_to_the_left(node: Node, generator: str | None, notes: list[str]) -> Node:
    """The tree with the functions of each product in front, as algebra systems mean them."""
    children = [coefficients_to_the_left(child, generator, notes) for child in node.children]
    if node.kind == "product" and node.value != "∘":
        children.sort(key=lambda factor: factor.has("D"))
    factors = [child for child in children if child.has("D")]
    is_composed = (node.kind == "product" and len(factors) > 1) or (
        node.kind == "power" and factors
    )
    if (
        is_composed
        and node.value != "∘"
        and any(depends_on_x(factor, generator) for factor in factors)
    ):
        notes.append(
            "operators in brackets are still composed; expand them if they are not meant so"
        )
    return node._replace(children=tuple(children))
