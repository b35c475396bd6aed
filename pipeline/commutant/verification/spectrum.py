"""The claims of `--spectrum`."""

from commutant.centralizers.filtered_basis import FilteredBasis
from commutant.fields import univariate
from commutant.formulas.parser import parse_once
from commutant.operators.ring import Operator
from commutant.results import records
from commutant.results.spectrum import with_geometry
from commutant.spectral.curve import SpectralCurve
from commutant.spectral.eigenfunction import applied
from commutant.spectral.normalization import Normalization
from commutant.verification.formulas import Formulas, require


def check_spectrum(record: records.Centralizer, basis: FilteredBasis, formulas: Formulas) -> None:
    stated = record.spectral_curve
    if stated is None or stated == (
        bare := records.SpectralCurve(stated.ideal, stated.plane, stated.arithmetic_genus)
    ):
        return
    curve = SpectralCurve(basis)
    right = with_geometry(bare, curve, Normalization(curve), formulas.field)
    genus = right.geometric_genus
    require(stated.geometric_genus == genus, f"the geometric genus is {genus}")
    require(stated.singular_points == right.singular_points, "the `singular_points` are wrong")
    require(stated.factored == right.factored, "the curve is not `factored` rightly")
    functions = [text for text in (stated.eigenfunction, stated.logarithmic_derivative) if text]
    is_rational = genus == 0 and record.rank == 1
    given = (bool(stated.parametrization), bool(stated.parameter), len(functions))
    require(
        given == (is_rational,) * 3, "a rational curve of rank 1, and no other, is parametrized"
    )
    if is_rational:
        _check_eigenfunction(record, stated, formulas, functions[0])


def _check_eigenfunction(
    record: records.Centralizer, stated: records.SpectralCurve, formulas: Formulas, function: str
) -> None:
    """Each operator has its polynomial as the eigenvalue. So those satisfy the curve too."""
    z, texts = stated.parameter or "", stated.parametrization or {}
    require(z.isidentifier() and z not in formulas.field.names, "the `parameter` is not a new name")
    require(list(texts) == formulas.eigenvalues, "the `parametrization` lacks an operator")
    operators = [record.operator, *(element.coefficients for element in record.basis)]
    others = [function, *texts.values(), *(text for operator in operators for text in operator)]
    field = formulas.source.field(others, [z], root=formulas.source.root())
    value = field.element(parse_once(function))
    require(z in field.constants, "the `parameter` is not a constant")
    amplitude, rate = (value, field.zero) if stated.eigenfunction else (field.one, value)
    require(amplitude and Operator(value).order <= 0, "the eigenfunction is no function")
    for (name, text), coefficients in zip(texts.items(), operators, strict=True):
        eigenvalue = field.element(parse_once(text))
        operator = field.operator([parse_once(text) for text in coefficients])
        is_polynomial = eigenvalue.is_constant() and z not in field(eigenvalue.denominator).names()
        has_degree = is_polynomial and univariate.degree(eigenvalue, z) == operator.order
        holds = has_degree and applied(operator, amplitude, rate) == eigenvalue * amplitude
        require(holds, f"the eigenfunction does not have that eigenvalue of {name}")
