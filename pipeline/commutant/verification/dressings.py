"""The answers of darboux and from-curve. Their operators are read in terms of 1/τ."""

from collections.abc import Sequence

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.fields.field import Element
from commutant.fields.linear import determinant
from commutant.fields.localized import Localized
from commutant.formulas.names import exchange, unused
from commutant.formulas.parser import parse, wrap
from commutant.formulas.tree import Node, denominators
from commutant.operators.darboux import Seed
from commutant.operators.ring import Operator
from commutant.reading.inputs import Input
from commutant.reading.together import Beside, seed_beside
from commutant.records.base import BaseField, Texts
from commutant.records.integrable import Darboux, FromCurve
from commutant.stages.curves import Rational, construction, curve_of
from commutant.verification.formulas import Findings, Request, claims_about, require
from commutant.verification.integrable import checked, operators_of, product


class _Dressing:
    """The claim L̃·W = W·L, in a field that also holds some `others`."""

    def __init__(
        self, record: BaseField, several: Sequence[Texts], others: Sequence[str], jets: int
    ) -> None:
        """`several` are L, L̃ and W."""
        for texts in several:
            require(
                0 < len(texts) <= 2 * limits.LEVEL, "an operator has no or too many coefficients"
            )
        trees = [[parse(text) for text in texts] for texts in several]
        name = unused("s", [*others, *(text for texts in several for text in texts)])
        every = [*(tree for own in trees for tree in own), *map(parse, [*others, "x"])]
        field = self.field = DifferentialField(
            every, record.definitions, eigenvalues=[name], jets=jets
        )
        field.require_zero_test()
        tau = _divisor(trees[2]) or parse("1")
        self._localized, inverse = Localized(field.element(tau), name), wrap("inverse", parse(name))

        def operator(own: Sequence[Node]) -> Operator:
            def hidden(node: Node) -> Node:
                return (
                    inverse if node.kind == "sum" and node.signature() == tau.signature() else node
                )

            values = [self._localized.convert(field.element(tree.mapped(hidden))) for tree in own]
            require(
                all(Operator(value).order <= 0 for value in values), "a coefficient has D in it"
            )
            return Operator.from_coefficients(values)

        self.L = field.operator(trees[0])
        self._new, self._W = map(operator, trees[1:])

    def check(self, seeds: Sequence[Seed], tau: Seed | None) -> None:
        field, W, count = self._localized, self._W, len(seeds)
        rows = [seed.derivatives(count - 1) for seed in seeds]
        wronskian = determinant(rows) if seeds else self.field.one
        require(wronskian, "the seeds are dependent")
        images = (Seed(*map(field.convert, seed)).under(W).amplitude for seed in seeds)
        is_monic = W.order == count and field.is_zero(W.leading_coefficient - 1)
        require(is_monic and all(map(field.is_zero, images)), "`W` is wrong")
        difference = product(self._new, W) - product(W, Operator(field.convert(self.L.symbol)))
        require(field.is_zero(difference.symbol), "`operator` is wrong")
        if tau:
            right = Seed(wronskian, sum((seed.rate for seed in seeds), self.field.zero))
            (f, slope), (g, other) = tau.derivatives(1), right.derivatives(1)
            require(f and slope * g == f * other, "`tau` is wrong")

    def element(self, text: str) -> Element:
        return self.field.element(parse(text))


def _divisor(trees: Sequence[Node]) -> Node | None:
    """The longest sum with x in it that stands in a denominator."""
    sums = [n for tree in trees for n in denominators(tree) if n.kind == "sum" and n.has("x")]
    return max(sums, key=lambda node: len(list(node.walk())), default=None)


def check_darboux(record: Darboux, _: Request) -> Findings:
    proved = "W kills the seeds, it intertwines the two operators, and the eigenvalues are right"
    return checked(record, _check_darboux, proved)


def _check_darboux(record: Darboux) -> DifferentialField:
    count = len(record.seeds)
    require(0 < count <= limits.ORDER, "there are no or too many `seeds`")
    require(len(record.logarithmic_derivatives) == count, "`logarithmic_derivatives` is wrong")
    (operator,), _ = operators_of(record, [record.L], 1)
    beside = Beside.of(Input(operator))._replace(
        definitions=record.definitions, variable=record.variable
    )
    typed = [*record.seeds, *[exchange(record.tau or "", record.variable)] * bool(record.tau)]
    read = [seed_beside(text, beside) for text in typed]
    parts = [part.text.coefficients[0] for seed in read for part in (seed.amplitude, seed.rate)]
    stated = [*record.logarithmic_derivatives, *filter(None, record.eigenvalues)]
    several, jets = [record.L, record.operator, record.W], 2 * (len(record.L) + count)
    claim = _Dressing(record, several, [*parts, *stated], jets)
    values = list(map(claim.element, parts))
    functions = list(map(Seed, values[::2], values[1::2]))
    seeds, tau = functions[:count], next(iter(functions[count:]), None)
    for seed, text in zip(seeds, record.logarithmic_derivatives, strict=True):
        is_right = seed.derivatives(1)[1] == seed.amplitude * claim.element(text)
        require(is_right, "`logarithmic_derivatives` is wrong")
    eigenvalues = [text and claim.element(text) for text in record.eigenvalues]
    require(eigenvalues == [seed.eigenvalue(claim.L) for seed in seeds], "`eigenvalues` is wrong")
    claim.check(seeds, tau)
    return operators_of(record, [record.L], 1, parts[: 2 * count])[1]


def check_from_curve(record: FromCurve, _: Request) -> Findings:
    with claims_about("this result"):
        built = construction(curve_of(record))
        right = built.record() if not isinstance(built, Rational) else built.outline()
        keys = [
            "constants",
            "curve_constants",
            "genus",
            "orders",
            "polynomials",
            "start",
            "variable",
        ]
        keys += (
            ["field", "where"]
            if isinstance(built, Rational)
            else ["operator", "invariants", "tau", "W"]
        )
        for key in keys:
            require(getattr(record, key) == getattr(right, key), f"`{key}` is not the curve's")
        if not isinstance(built, Rational):
            return Findings(["Proved exactly: the operator and its partner obey the equation."], {})
        texts = [built.field.print(seed.amplitude) for seed in built.seeds]
        several = [record.start, record.operator, record.W]
        claim = _Dressing(record, several, [*texts, record.tau or "0"], 0)
        seeds = [
            Seed(claim.element(text), claim.field.zero) for text in (*texts, record.tau or "0")
        ]
        claim.check(seeds[:-1], seeds[-1])
    proved = (
        "Proved exactly: W kills the functions that the curve gives, which were derived again; tau "
        "is their Wronskian; and W*a(D) = L*W."
    )
    return Findings([proved], {"orders": "that the centralizer is no larger, which is a theorem"})
