import json

import commutant
from commutant.centralizers.screen import Screen
from support import DATA

REFERENCE = json.loads((DATA / "operators.json").read_text())


def test_the_screen_changes_no_answer(monkeypatch):
    texts = [case["text"] for case in REFERENCE[:8]]
    screened = [commutant.centralizer(text, max_order=10, cache=False) for text in texts]
    monkeypatch.setattr(Screen, "excludes", lambda *_: False)
    assert [commutant.centralizer(text, max_order=10, cache=False) for text in texts] == screened


def test_products_at_a_point_are_those_of_the_operators():
    found = commutant.centralizer("D^3 + 6/cosh(x)^2*D")
    (g1, g2), operator = found.basis, found.operator
    assert g1**2 - operator * g2 + "8/3" * operator**2 == 0
