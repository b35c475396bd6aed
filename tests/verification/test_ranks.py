import copy

import pytest

import commutant
from commutant import CheckError

OPEN = "(D^2 + x^3)^2 + 72*x"


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        (OPEN, {"complete": True}),
        (OPEN, {"possible_ranks": [4]}),
        (OPEN, {"complete": True, "possible_ranks": [], "proof": ("growth", [4])}),
        (OPEN, {"complete": True, "possible_ranks": [], "proof": ("growth", [2, 4])}),
        ("D^2 + x", {"proof": []}),
        ("D^2 + x", {"proof": ("logarithm", [2])}),
        ("D^2 - 3/x^2", {"operator": ["-992/x**2", "0", "1"]}),
        ("D^2 - 2/x^2 + 1/x", {"operator": ["-2/x**2 + 1", "0", "1"]}),
        (
            "(D^2 + x^3)^2 + 2*x",
            {"orders": [], "basis": [], "level": None, "rank": 4, "spectral_curve": None},
        ),
    ],
)
def test_a_forged_decision_is_rejected(text, changes):
    keys = commutant.centralizer(text, max_order=30).to_dict() | copy.deepcopy(changes)
    if isinstance(keys.get("proof"), tuple):
        reason, ranks = keys["proof"]
        keys["proof"] = [{"function": "x", "value": None, "reason": reason, "ranks": ranks}]
    with pytest.raises(CheckError):
        commutant.verify(keys)
