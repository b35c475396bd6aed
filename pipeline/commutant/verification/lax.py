"""A Lax equation, checked by putting its answer back into L_t − [P, L]."""

from collections.abc import Mapping, Sequence

from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText, read_all
from commutant.coefficients.partials import partial
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.formulas.parser import parse, wrap
from commutant.formulas.tree import Node
from commutant.operators.division import right_divide
from commutant.operators.flows import Condition, evolution, linear_problem
from commutant.operators.pseudo import Terms
from commutant.operators.ring import Operator
from commutant.reading.together import TIME
from commutant.records.integrable import Lax
from commutant.verification.formulas import Findings, Request, require
from commutant.verification.integrable import are_multiples, checked, operators_of, product


def check_lax(record: Lax, _: Request) -> Findings:
    proved = "P is as stated, and the equations and constraints say what L_t = [P, L] says"
    return checked(record, lambda own: _LaxCheck(own).check(), proved)


class _LaxCheck:
    """The rate u_t of each function is a further function of x, here called by its own name."""

    def __init__(self, record: Lax) -> None:
        self._record, self._asked = record, operators_of(record, [record.L, record.P], 1)[1]
        functions = [
            g for g in self._asked.tower.generators.values() if g.is_undefined and not g.order
        ]
        self._rates = {
            g.function: g._replace(function=f"R{k}_0_0") for k, g in enumerate(functions)
        }
        self._trees = [
            [parse(text).mapped(self._plain) for text in texts]
            for texts in (record.equations, record.constraints)
        ]
        others = [*self._trees[0], *self._trees[1], *(parse(g.text) for g in self._rates.values())]
        texts = [OperatorText(each, record.definitions) for each in (record.L, record.P)]
        depth = max(self._asked.tower.jets.values(), default=0)
        jets = len(record.L) + len(record.P) + 2 * depth
        (self._L, self._P), self._field = read_all(texts, jets, (), [*others, parse("x")])

    def _plain(self, node: Node) -> Node:
        """An equation is the difference of its sides."""
        if node.is_call("Eq") and len(node.children) == 2:
            return wrap("sum", node.children[0], wrap("negative", node.children[1]))
        if not (node.is_call("diff") and node.children[1:] and node.children[1].is_name(TIME)):
            return node
        function, _, *in_x = node.children
        require(function.value in self._rates, "an equation has the rate of no function of L or P")
        rate = parse(self._rates[function.value].text)
        return node.like("call", "diff", rate, *in_x) if in_x else rate

    def check(self) -> DifferentialField:
        record, field = self._record, self._field
        if record.order is not None:
            require(
                0 < record.order == self._P.order and self._L.order > 1, "P has another `order`"
            )
            require(_is_power(self._P, self._L, record.projection or 0), "`P` is wrong")
        require(record.order or not record.projection, "a `projection` needs an `order`")
        equations, constraints = ([field.element(tree) for tree in trees] for trees in self._trees)
        require(all(len(self._rates_in(e)) == 1 for e in equations), "`equations` is wrong")
        solved, rest = self._solved([*equations, *constraints])
        require(not any(e in rest for e in equations), "`equations` is wrong")
        require(
            all(len(self._rates_in(c)) != 1 or c in rest for c in constraints),
            "`constraints` is wrong",
        )
        coefficients = self._coefficients()
        left = [self._put(coefficient, solved) for coefficient in coefficients]
        is_right = are_multiples(rest, list(filter(None, left)))
        require(is_right, "`equations` and `constraints` do not say what L_t = [P, L] says")
        used = [c for c, residue in zip(coefficients, left, strict=True) if not residue]
        require(
            self._determine(used, solved), "the Lax equation does not imply all the `equations`"
        )
        holds = None if self._asked.tower.jets else not rest
        require(record.holds == holds, f"`holds` is {holds}")
        return self._asked

    def _coefficients(self) -> list[Element]:
        """Those of L_t − [P, L], by the chain rule."""
        field, commutator = self._field, product(self._P, self._L) - product(self._L, self._P)
        found = []
        for k in range(max(len(self._record.L), commutator.order + 1)):
            tree = parse(self._record.L[k] if k < len(self._record.L) else "0")
            total = partial(field, tree, TIME) - commutator.coefficient(k)
            for jet in self._asked.tower.jets:
                function = self._asked.tower.generators[jet]
                rate = self._rates[function.function]._replace(order=function.order)
                total += partial(field, tree, jet) * field.generator(rate.text)
            found.append(total)
        if (name := self._record.spectral) is None:
            return found
        is_free = name in set(self._asked.general) - set(self._asked.inner)
        require(is_free, "`spectral` is no free constant")
        rest = right_divide(Operator.from_coefficients(found), linear_problem(self._L, name))[1]
        numerators = (field(c.numerator) for c in rest.coefficients)
        return [part for each in numerators for part in univariate.coefficients(each, name)]

    def _rates_in(self, equation: Element) -> dict[tuple[str, int], Element]:
        """The coefficient of each rate, by its function and its order in x."""
        field, own = self._field, {rate.function for rate in self._rates.values()}
        names = [
            n
            for n in equation.names() & field.tower.jets.keys()
            if field.tower.generators[n].function in own
        ]
        slopes = {
            n: field.fraction(equation.numerator.derivative(n), equation.denominator) for n in names
        }
        is_linear = all(slope.names().isdisjoint(names) for slope in slopes.values())
        require(is_linear, "an equation is not linear in the rates")
        generators = field.tower.generators
        return {(generators[n].underived.text, generators[n].order): s for n, s in slopes.items()}

    def _solved(self, statements: Sequence[Element]) -> tuple[dict[str, Element], list[Element]]:
        """The value of each rate that stands just once in them all; and the other statements."""
        rates = [self._rates_in(statement) for statement in statements]
        names = [name for each in rates for name, _ in each]
        solved, rest = {}, []
        for statement, own in zip(statements, rates, strict=True):
            if alone := sorted(name for name, order in own if not order and names.count(name) == 1):
                solved[alone[0]] = self._field.generator(alone[0]) - statement / own[alone[0], 0]
            else:
                rest.append(statement)
        return solved, rest

    def _put(self, coefficient: Element, solved: Mapping[str, Element]) -> Element:
        for (name, order), slope in self._rates_in(coefficient).items():
            if name in solved:
                change = solved[name] - self._field.generator(name)
                for _ in range(order):
                    change = change.derivative()
                coefficient += slope * change
        return coefficient

    def _determine(self, coefficients: Sequence[Element], solved: Mapping[str, Element]) -> bool:
        """Whether no other values of these rates make the coefficients vanish."""
        linear = (self._rates_in(coefficient) for coefficient in coefficients)
        own = ({rate: c for rate, c in each.items() if rate[0] in solved} for each in linear)
        return (
            evolution([Condition(each, self._field.zero) for each in own])[0].keys()
            == solved.keys()
        )


def _is_power(P: Operator, L: Operator, projection: int) -> bool:
    """P = (L^(m/n))₊ just when Pⁿ and Lᵐ share their first m + 1 terms. L is made monic.

    A projection lacks the last few of them.
    """
    m, n, depth = P.order, L.order, P.order - projection
    if not 0 <= projection <= m or any(P.coefficients[:projection]):
        return False

    def first_terms(operator: Operator, exponent: int) -> Terms:
        if exponent == 1:
            return Terms.of(operator).down_to(operator.order - depth)
        half, lowest = first_terms(operator, exponent // 2), exponent * operator.order - depth
        if exponent % 2 == 0:
            return half.times(half, lowest)
        return half.times(half, lowest - operator.order).times(first_terms(operator, 1), lowest)

    ours, theirs = first_terms(P, n), first_terms(L, m)
    scale = theirs[m * n] / ours[m * n]
    is_monic = P.leading_coefficient == 1 or not L.leading_coefficient.is_constant()
    return (
        is_monic and scale.is_constant() and ours.scaled(scale).coefficients == theirs.coefficients
    )
