"""Readings that stand, but may not be what was meant. Each note says how to get the other."""

import re
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from math import isqrt

from commutant.coefficients.evaluation import rational_value
from commutant.coefficients.occurrences import undefined_function
from commutant.errors import InputError
from commutant.formulas.functions import FUNCTIONS, JACOBI
from commutant.formulas.names import GREEK, HALF_PERIOD, RESERVED, natural_key
from commutant.formulas.tree import Node
from commutant.reading.conventions import factors_of
from commutant.reading.equations import depends_on_x
from commutant.reading.tex import is_tex
from commutant.reading.variable import USUAL

_DECIMAL = re.compile(r"[0-9]{0,40}\.[0-9]{4,40}")
_DIVISOR = re.compile(rf"(\d+)\s*((?!D)[A-Za-z]|\\(?:{'|'.join(sorted(GREEK))})(?![A-Za-z]))")
_ROOTS = re.compile(r"e_?[123]")
_POTENTIALS = re.compile(r"[quvwQUVW](?:_?\d)?")
_OPERANDS = ("y", "psi", "Psi", "phi", "chi", "f", "g", "u", "v", "w")
_PERIODS = re.compile(r"omega\w*|w_?[123]|tau")
_RUN_TOGETHER = re.compile(
    rf"(?:{'|'.join(sorted(GREEK))})[\d_]*x|.*\dx|i[a-z]x|\w+_\d+[A-Za-z]+|(?:{'|'.join(sorted(FUNCTIONS))})\d\w*"
)


def doubts(
    tree: Node,
    generator: str | None,
    variable: str,
    is_sure: bool,
    numbers: Collection[str] = (),
    arguments: str | None = None,
) -> Iterator[str]:
    """The notes on an operator's names. `is_sure` says that its variable was shown or given.

    Where a function needs no formula, it has these `arguments`.
    """
    names = {node.value for node in tree.walk() if node.kind == "name"} - RESERVED
    names -= {generator or "", *numbers}
    constants = sorted(names, key=natural_key)
    calls = [node for node in tree.walk() if node.kind == "call"]
    if "i" in names:
        yield "i is read as a constant; write I for the imaginary unit"
    if not is_sure and variable not in USUAL:
        yield guessed(variable)
    meant = None if variable in names else _meant_variable(tree, constants, generator, is_sure)
    if variable in names:
        yield f"x is read as a constant, since the variable is {variable}"
    elif meant:
        yield (
            f"the text has no {variable}, so {meant} is read as a constant; "
            "name another variable with --variable"
        )
    if tree.has("D"):
        yield from _potentials(tree, names if is_sure else names - {meant}, generator, arguments)
        yield from _operands(tree, names)
    yield from _known_names(names, calls)
    yield from _in_the_text(tree)
    yield from _identities(tree)
    yield from _subscripts(tree, calls, variable)
    yield from _curves(calls)
    yield from _beside_weierstrass(tree, constants, [call for call in calls if call.value == "wp"])
    yield from _slips(constants, variable)
    yield from rounded(node.value for node in tree.walk() if node.kind == "number")


def _meant_variable(
    tree: Node, constants: list[str], generator: str | None, is_sure: bool
) -> str | None:
    """The constant that may be meant as the variable, in an operator that depends on none."""
    if not tree.has("D") or depends_on_x(tree, generator):
        return None
    likely = [name for name in USUAL if name in constants]
    return next(iter(likely if likely or is_sure else constants), None)


def _operands(tree: Node, names: set[str]) -> Iterator[str]:
    for factors in (node.children for node in tree.walk() if node.kind == "product"):
        name = factors[-1].value
        if name in names and name in _OPERANDS and any(f.has("D") for f in factors):
            yield f"{name} is read as a constant; for the operand, write L[{name}] = …"


def _known_names(names: set[str], calls: list[Node]) -> Iterator[str]:
    """Constants that have the name of a number or of a function."""
    if "pi" in names and not any(c.has("pi") for c in calls if c.value not in ("sqrt", "diff")):
        yield "pi is read as any other name is; it is the number only in a function's argument"
    for name in sorted(names & JACOBI):
        yield f"{name} is read as a constant; write {name}(x, k) for Jacobi's function"
    if names & {"e", "E"} and any(c.value == "exp" and c.place.starts(r"[eE]\^") for c in calls):
        yield "e is Euler's number under an exponent with a name in it, and elsewhere a constant"


def rounded(numbers: Iterable[str]) -> Iterator[str]:
    """Decimals that look like a rounded fraction, as Python's 2/9 is.

    >>> list(rounded(["0.25", "0.123456", "0.222222"]))
    ['0.222222 is read as an exact decimal; if you mean 2/9, write that fraction']
    """
    for text in filter(_DECIMAL.fullmatch, numbers):
        value, places = Fraction(text), len(text.rstrip("0").partition(".")[2])
        # One decimal in 1,000 is by chance this near to a fraction with so small a denominator.
        near = value.limit_denominator(max(isqrt(10**places // 1000), 1))
        if 0 < abs(near - value) * 10**places <= 0.5 and near.denominator > 1:
            yield f"{text} is read as an exact decimal; if you mean {near}, write that fraction"


def _potentials(
    tree: Node, names: set[str], generator: str | None, arguments: str | None
) -> Iterator[str]:
    """A letter such as q or V that is a whole term, or any such if nothing depends on x."""
    terms = tree.children if tree.kind == "sum" else [tree]
    alone = (set(_letters(term)) - {"D"} for term in terms)
    suspects = {name for each in alone if len(each) == 1 for name in each if len(name) == 1}
    if not depends_on_x(tree, generator):
        suspects = names
    for name in sorted(filter(_POTENTIALS.fullmatch, suspects & names)):
        advice = f"write {name}({arguments})" if arguments else f'add ", {name} = …"'
        yield f"{name} is read as a constant; if it is a function, {advice}"


def _letters(term: Node) -> Iterator[str]:
    return (node.value for node in term.walk() if node.kind in ("name", "call"))


def _curves(calls: list[Node]) -> Iterator[str]:
    """Modulus or parameter, periods or invariants, a half period or a general shift."""
    for call in calls:
        shifts = [node.value for node in call.children[0].walk() if node.kind == "name"]
        if call.value in JACOBI:
            yield from _modulus(call)
            for name in filter(re.compile(r"K[_\dp]*|iK").fullmatch, shifts):
                yield f"{name} is read as a general shift; for sn at a quarter period write cd"
        if call.value != "wp":
            continue
        for name in filter(_PERIODS.fullmatch, shifts):
            if not HALF_PERIOD.fullmatch(name):
                yield f"{name} is read as a general constant; the half periods are omega_1, 2 and 3"
        terms = call.children[0].children if call.children[0].kind == "sum" else ()
        if not call.children[1:] and any(map(_is_half, terms)):
            yield "1/2 is read as a general shift; the half periods are omega_1, 2 and 3"
        given = (node.value for part in call.children[1:] for node in part.walk())
        if any(_PERIODS.fullmatch(name) or name in ("I", "i") for name in given):
            yield "the last two arguments of wp are read as g2 and g3; for periods write wp(x|tau)"


def _is_half(term: Node) -> bool:
    try:
        value = rational_value(term)
    except InputError:  # Its turn comes when the operator is evaluated.
        return False
    return value is not None and value.q == 2


def _modulus(call: Node) -> Iterator[str]:
    if not (call.children[1:] and call.place.text):
        return
    k, name = call.children[1], call.value
    is_parameter = k.is_call("sqrt") and k.children[0].place == k.place
    if is_parameter and k.children[0].is_name("k"):
        yield f"k is read as the parameter m in {name}; for the modulus write {name}(x, k)"
    is_named = call.place.starts("[Jj]acobi") or k.value in ("k", "kappa", "sqrt")
    if not is_parameter and (k.is_name("m") or not (is_named or k.value.startswith("k_"))):
        what = k.value if k.kind == "name" else "the second argument"
        yield f"{what} is read as the modulus k in {name}; for m = k^2 write {name}(x|m)"


def _in_the_text(tree: Node) -> Iterator[str]:
    """What only the text shows, and not the tree."""
    places = [node.place for node in tree.walk() if node.is_name("D")]
    if any(p.starts(r"dx\b") for p in places) and any(p.starts("D") for p in places):
        yield "dx is read as the derivation, as D is; write d*x for a product"
    below = (node.children[0].place for node in tree.walk() if node.kind == "inverse")
    for text, offset in below:
        match = text[:offset].rstrip().endswith("/") and _DIVISOR.match(text, offset)
        if match and is_tex(text) and "*" not in text:
            first, second = match.groups()
            yield (
                f"/{match[0]} is read as a division by {first} alone, times {second}; "
                f"to divide by both, write /({match[0]})"
            )


def _identities(tree: Node) -> Iterator[str]:
    """The I of D² + uI."""
    for term in tree.children if tree.kind == "sum" else ():
        *others, last = factors_of(term)
        text, offset = last.place
        is_juxtaposed = bool(text) and not text[:offset].rstrip().endswith("*")
        has_name = any(node.kind == "name" for factor in others for node in factor.walk())
        if last.place.starts(r"I\b") and is_juxtaposed and has_name and not term.has("D"):
            yield "I is read as the imaginary unit; if it is the identity, leave it out"


def _subscripts(tree: Node, calls: list[Node], variable: str) -> Iterator[str]:
    """u_{2x} as a derivative of u₂, and u_2x as u₂·x beside a function u."""
    for node in (node for node in tree.walk() if node.kind in ("name", "call")):
        stem, _, index = node.value.rpartition("_")
        if not (index.isdecimal() and len(index) < 3 and int(index) > 1):
            continue
        repeated = f"{stem}_{{{variable * int(index)}}}"
        if node.kind == "call" and node.place.starts(rf"\\?{stem}_\{{{index} ?{variable}\}}"):
            yield (
                f"{stem}_{{{index}{variable}}} is read as the derivative of {node.value}; "
                f"for one of {stem}, write {repeated}"
            )
        elif node.place.starts(f"{node.value}{variable}") and any(c.value == stem for c in calls):
            yield f"{node.value}{variable} is read as a product; for a derivative write {repeated}"


def guessed(variable: str) -> str:
    return f"{variable} is read as the variable; if it is a constant, give --variable x"


def compositions(tree: Node, variable: str, generator: str | None) -> Iterator[str]:
    for product in (node for node in tree.walk() if _trailing_functions(node, generator)):
        last = product.children[-1]
        if last.kind == "call" and last.value != generator and undefined_function(last):
            u, slope = last.value, f"{last.value}_{variable}"
            yield f"D {u} is read as {u}*D + {slope}; for the derivative alone write {slope}"
        else:
            yield (
                "a function to the right of D is composed with it, so D*x is x*D + 1; "
                "give --coefficients-left if it is a coefficient"
            )


def _slips(constants: list[str], variable: str) -> Iterator[str]:
    for name in constants:
        is_power = re.fullmatch(rf"{variable}[2-9]", name) and f"{variable}1" not in constants
        if is_power:
            yield f"{name} is read as a constant; for a power write {variable}^{name[-1]}"
        elif name == variable.upper():
            yield f"{name} is read as a constant; the variable is {variable}"
        elif name == f"d{variable}":
            yield f"{name} is read as a constant; for the derivation write d/{name}"
        elif re.fullmatch(r"sigma_?[123xyz]", name):
            yield f"{name} is read as a constant; a matrix is not supported"
        elif _RUN_TOGETHER.fullmatch(name):
            yield f"{name} is read as one constant; write a product with *"
        elif name.endswith("_p") and name[:-2] in constants:
            yield f"{name} is read as a constant; for a derivative give --field"
        elif (twin := re.sub(r"_(?=\d)", "", name, count=1)) != name and twin in constants:
            yield f"{twin} and {name} are read as two constants; spell them alike to have one"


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


def _trailing_functions(node: Node, generator: str | None) -> bool:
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
