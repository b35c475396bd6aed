import csv
import json
import math

import pytest

import commutant


def test_it_holds_in_the_rational_family(cli, tmp_path):
    done = cli("conjecture", "rational", "--n", "2..4", "--level", "1..7", "--json", "--out", "o")
    cases = done.json()["cases"]
    assert len(cases) == 15
    for case in cases:
        gcd = math.gcd(case["n"], case["level"])
        assert (case["verdict"], case["dimension"]) == ("holds", gcd - 1)
        assert (case["points"] is None) == (gcd > 1)
    with (tmp_path / "o" / "rational_3_7_points.csv").open() as file:
        rows = {(r["a2"], r["a3"]): r["orders"] for r in csv.DictReader(file)}
    assert (len(rows), rows["-48", "48"]) == (5, "7 14")
    saved = json.loads((tmp_path / "o" / "rational_3_7_points.json").read_text())
    assert saved["points"] == len(saved["point_set"]) == 5


def test_it_fails_for_elliptic_5_6(cli):
    done = cli("conjecture", "elliptic", "--n", 5, "--level", 6)
    assert done.status == 0
    assert "fails" in done.out
    assert "D^5 - 20*wp(x)*D^3 + a4_0*D" in done.out


def test_it_fails_where_the_set_is_finite_and_the_gcd_is_2(tmp_path):
    ansatz = "D^4 + a/cos(x)^2*D^2 + b*diff(1/cos(x)^2, x)*D + c*diff(1/cos(x)^2, x, 2)"
    (tmp_path / "w.toml").write_text(f'[[case]]\nansatz = "{ansatz}"\nlevel = 6')
    (case,) = commutant.conjecture(tmp_path / "w.toml").cases
    assert (case["verdict"], case["points"], case["witness"]["degree"]) == ("fails", 2, 2)


def test_empty_cases_and_singular_curves_are_not_counted():
    (empty,) = commutant.conjecture("hyperbolic", 3, 5).cases
    assert (empty["verdict"], empty["dimension"], empty["points"]) == ("empty", None, 0)
    assert commutant.conjecture("elliptic", 4, 5).cases[0]["points"] == 8


@pytest.mark.slow
def test_a_case_out_of_time_does_not_stop_the_rest(cli, fake_solver, monkeypatch):
    words = ("conjecture", "rational", "--n", 4, "--level", "1..3", "--json")
    fake_solver("Singular", "exec sleep 600")
    done = cli(*words, "--timeout", 3)
    assert done.status == 1
    assert [case["verdict"] for case in done.json()["cases"]] == ["holds", "unfinished", "holds"]
    monkeypatch.delenv("COMMUTANT_SINGULAR")
    resumed = cli(*words, "--timings")
    assert [case["verdict"] for case in resumed.json()["cases"]] == ["holds"] * 3
    assert "hierarchy" not in resumed.err
