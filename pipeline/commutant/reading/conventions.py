"""What papers leave unsaid: −i∂, k′, ∂² log τ, and the periods of ℘."""

from collections.abc import Iterator

from flint import fmpq

from commutant.coefficients.evaluation import has_logarithm, rational_value
from commutant.formulas.functions import JACOBI
from commutant.formulas.names import HALF_PERIOD
from commutant.formulas.parser import parse, wrap
from commutant.formulas.tree import Node
from commutant.reading.dialects import PERIODS

_LATTICES = ("tau", "Lambda", "Gamma", "Omega", "L")


def with_conventions(tree: Node, notes: list[str]) -> Node:
    if any(node.is_call("wp") for node in tree.walk()):
        tree = _with_lattice(_with_half_periods(tree, notes))
    tree = _with_quarter_periods(_with_moduli(tree))
    if any(map(_is_momentum, _composed(tree))):
        tree = tree.mapped(lambda node: node.like("name", "I") if node.is_name("i") else node)
    return tree.mapped(_with_logarithms) if has_logarithm(tree) else tree


def factors_of(node: Node) -> Iterator[Node]:
    """Those of nested products, up to sign."""
    if node.kind in ("product", "negative"):
        for child in node.children:
            yield from factors_of(child)
    else:
        yield node


def _composed(tree: Node) -> Iterator[Node]:
    """The terms of each bracket that is raised to a power, or composed with another operator."""
    for node in tree.walk():
        brackets = node.children[:1] if node.kind == "power" else ()
        if node.kind == "product" and sum(child.has("D") for child in node.children) > 1:
            brackets = node.children
        for bracket in brackets:
            yield from bracket.children if bracket.kind == "sum" else [bracket]


def _is_momentum(term: Node) -> bool:
    """Whether it is ±i∂ or ∂/i, perhaps with ħ. There i is no constant."""
    names = []
    for factor in factors_of(term):
        is_first_power = factor.kind == "power" and factor.children[1].value == "1"
        names.append(
            (factor.children[0] if is_first_power or factor.kind == "inverse" else factor).value
        )
    return sorted(name for name in names if name not in ("1", "hbar", "h")) == ["D", "i"]


def _with_logarithms(node: Node) -> Node:
    """∂² log τ is a derivative, since no field has the logarithm to compose ∂² with."""
    if node.kind != "product":
        return node
    factors = [node.children[0]]
    for factor in node.children[1:]:
        (derivation, *order) = factors[-1].children if factors[-1].kind == "power" else factors[-1:]
        if derivation.kind == "negative" and has_logarithm(factor):
            inner = _with_logarithms(wrap("product", derivation.children[0], factor))
            factors[-1] = wrap("negative", inner)
        elif derivation.is_name("D") and has_logarithm(factor):
            factors[-1] = factor.like("call", "diff", factor, factor.like("name", "x"), *order)
        else:
            factors.append(factor)
    return node._replace(children=tuple(factors))


def _with_moduli(tree: Node) -> Node:
    """Beside sn(x, k), k′² is 1 − k². Beside sn(x|m), m′ is 1 − m."""
    given = [
        node.children[1] for node in tree.walk() if node.is_call(*JACOBI) and node.children[1:]
    ]
    moduli = {k.value for k in given if k.kind == "name"}
    parameters = {k.children[0].value for k in given if k.is_call("sqrt")}

    def complement(node: Node) -> Node:
        if node.kind == "power" and node.children[0].is_call("sqrt"):
            root, exponent = node.children
            if root.children[0].place == root.place and exponent.value == "2":
                return root.children[0]
        if (name := _primed(node)) == "K":
            raise node.place.error("a shift by iK' is not supported; write ns, ds or cs for it")
        if not name.isidentifier() or name not in moduli | parameters:
            return node
        return _formula(f"sqrt(1 - {name}^2)" if name in moduli else f"1 - {name}", node)

    return tree.mapped(complement) if given else tree


def _with_quarter_periods(tree: Node) -> Node:
    """A shift by K turns s, c, d, n into c, −k′s, k′n, d in a function's name (DLMF 22.4.3)."""

    def shifted(call: Node) -> Node:
        if not (call.is_call(*JACOBI) and call.children[1:]):
            return call
        argument, k = call.children
        terms = argument.children if argument.kind == "sum" else [argument]
        counts = [_quarters(term, k) for term in terms]
        rest = [term for term, count in zip(terms, counts, strict=True) if not count]
        if not (rest and any(counts)):
            return call
        m = k.children[0] if k.is_call("sqrt") else wrap("power", k, _formula("2", k))
        complement = k.like("call", "sqrt", wrap("sum", _formula("1", k), wrap("negative", m)))
        factors = {"c": [wrap("negative", complement)], "d": [complement]}
        name, scale = call.value, list[Node]()
        for _ in range(sum(counts) % 4):
            scale += factors.get(name[0], [])
            scale += [wrap("inverse", factor) for factor in factors.get(name[1], [])]
            name = name.translate(str.maketrans("scdn", "csnd"))
        return wrap("product", call.like("call", name, wrap("sum", *rest), k), *scale)

    if not any(map(_is_quarter_period, tree.walk())):
        return tree
    tree = tree.mapped(shifted)
    for node in filter(_is_quarter_period, tree.walk()):
        raise node.place.error(
            "the quarter period is read only in a shift of a Jacobi function of the same modulus, "
            "as in sn(x + 2*K(k), k); elsewhere give it a name"
        )
    return tree


def _is_quarter_period(node: Node) -> bool:
    return node.is_call("K", "EllipticK", "elliptic_kc") and not node.has("x")


def _quarters(term: Node, k: Node) -> int:
    """The whole number c, if the term is c·K. Maple's K takes k, and Mathematica's and Sage's m."""
    m = k.children[0] if k.is_call("sqrt") else wrap("power", k, _formula("2", k))
    calls = list(filter(_is_quarter_period, factors_of(term)))
    if len(calls) != 1:
        return 0
    (call,) = calls
    by_parameter = call.value == "elliptic_kc" or call.place.starts(r"\w+\[")
    allowed = [k, m] if call.value == "K" else [m if by_parameter else k]
    count = rational_value(term.mapped(lambda n: n.like("number", "1") if n == call else n))
    is_own = [each.signature() for each in call.children] in ([a.signature()] for a in allowed)
    return int(count) if is_own and count is not None and count.q == 1 else 0


def _primed(node: Node) -> str:
    """The k of k′, or else nothing."""
    is_primed = node.is_call("diff") and node.children[-1].place == node.place
    return node.children[0].value if is_primed and node.children[0].kind == "name" else ""


def _formula(text: str, node: Node) -> Node:
    return parse(text).mapped(lambda part: part._replace(place=node.place))


def _with_half_periods(tree: Node, notes: list[str]) -> Node:
    """ω and ω′ are ω₁ and ω₃. A sum over the half periods counts the origin, as ω₀ or ω₄."""
    inside = [node for call in tree.walk() if call.is_call("wp") for node in call.walk()]
    places = {node.place for node in inside if HALF_PERIOD.fullmatch(node.value)}
    values = {
        n.value: "0" for n in inside if n.value in ("omega_0", "omega_4") and n.place in places
    }
    notes += [f"{name} is read as 0, beside the half periods" for name in values]
    if "omega" in map(_primed, inside):
        notes.append("omega and omega' are read as the half periods omega_1 and omega_3")
        tree = tree.mapped(lambda n: n.like("name", "omega_3") if _primed(n) == "omega" else n)
        values["omega"] = "omega_1"
    return tree.mapped(lambda n: _formula(values[n.value], n) if n.value in values else n)


def _with_lattice(tree: Node) -> Node:
    """℘(x|τ) and ℘(x|ω₁, ω₃) are ℘ on a general curve. On the first, ½ and τ/2 are half periods."""
    calls = [call for call in tree.walk() if call.is_call("wp")]
    lattices = [periods for call in calls if (periods := _periods(call))]
    if not lattices:
        return tree
    periods = lattices[0]
    if len({tuple(period.signature() for period in each) for each in lattices}) > 1:
        raise lattices[-1][0].place.error("every wp must have the same periods")
    names = [part.value for period in periods for part in period.walk() if part.kind == "name"]
    is_normalized = [p.value for p in periods[:-1]] in ([], ["1"]) and periods[-1].kind == "name"
    is_general = is_normalized or len(set(names)) == len(names) == len(periods) == 2
    has_invariants = any(call.children[1:] and not _periods(call) for call in calls)
    if not is_general or has_invariants or not {"I", "i", "pi", "x"}.isdisjoint(names):
        raise periods[0].place.error(
            "only general periods are read; give a special curve by its invariants, as wp(x, 1, 0)"
        )

    def plain(node: Node) -> Node:
        if not node.is_call("wp"):
            return node
        argument = node.children[0]
        return node._replace(
            children=(_shifted(argument, names[-1]) if is_normalized else argument,)
        )

    tree = tree.mapped(plain)
    for node in tree.walk():
        if node.kind == "name" and node.value in names and not HALF_PERIOD.fullmatch(node.value):
            raise node.place.error(
                f"{node.value} is a period at {periods[0].place.position}, and a constant here; "
                f"the half periods are omega_1, 2 and 3"
            )
    return tree


def _periods(call: Node) -> tuple[Node, ...]:
    if len(call.children) != 2:
        return ()
    last = call.children[1]
    return last.children if last.is_call(PERIODS) else (last,) * (last.value in _LATTICES)


def _shifted(argument: Node, tau: str) -> Node:
    """The argument, with its a + b·τ as 2a·ω₁ + 2b·ω₃."""

    def at(value: str, others: str | None) -> Node:
        def replaced(node: Node) -> Node:
            text = value if node.value == tau else others
            return node.like("number", text) if node.kind == "name" and text else node

        return argument.mapped(replaced)

    a, a_and_b, twice = (rational_value(at(value, "0")) for value in "012")
    if a is None or a_and_b is None or twice != 2 * a_and_b - a or a == a_and_b == fmpq(0):
        return argument
    shift = f"({a})*(2*omega_1 - 1)" * bool(a) + f" + ({a_and_b - a})*2*omega_3" * (a != a_and_b)
    is_separate = rational_value(at("1", "1")) == (rational_value(at("0", "1")) or 0) + a_and_b - a
    return wrap("sum", at("0", None), _formula(shift, argument)) if is_separate else argument
