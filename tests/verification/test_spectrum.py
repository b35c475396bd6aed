import pytest

import commutant
from commutant import CheckError
from support import altered


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("geometric_genus", 1),
        ("singular_points", []),
        ("singular_points/0/L", "2"),
        ("singular_points/0/delta", 2),
        ("factored", "L**2*(L - 1)"),
        ("parameter", "x"),
        ("parametrization/G1", "z**3"),
        ("parametrization", None),
        ("eigenfunction", "(z + tanh(x))*exp(z*x)"),
        ("eigenfunction", "0"),
    ],
)
def test_verify_checks_each_new_key(key, value):
    keys = commutant.centralizer("D^2 + 2*sech(x)^2", spectrum=True).to_dict()
    with pytest.raises(CheckError):
        commutant.verify(altered(keys, f"spectral_curve/{key}", value))
