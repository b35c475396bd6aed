"""A sweep computes less than `run`, and shows the same."""

import csv
import json
import pickle
import warnings

import pytest

import commutant
from commutant import InputError, Operator
from commutant.stages import families, points
from commutant.varieties import patterns, routes
from commutant.workflow import solving, sweeps
from support import fail_after

slow = pytest.mark.slow


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def treat_as(monkeypatch, *, small):
    for module in (solving, sweeps):
        monkeypatch.setattr(module, "is_small", lambda _: small)


@pytest.mark.parametrize(
    "case",
    [
        *(("rational", 2, 5), ("rational", 5, 7), ("rational", 4, 9), ("rational", 6, 4)),
        *(("hyperbolic", 4, 6), ("hyperbolic", 5, 6), ("hyperbolic", 6, 3)),
        *(("elliptic", 5, 6), ("elliptic", 4, 6), ("elliptic", 6, 4), ("elliptic", 5, 3)),
        *(
            pytest.param(case, marks=slow)
            for case in (("hyperbolic", 6, 8), ("elliptic", 6, 8), ("elliptic", 7, 5))
        ),
    ],
    ids=str,
)
@pytest.mark.slow
def test_the_route_of_large_cases_gives_what_that_of_small_ones_does(monkeypatch, case):
    monkeypatch.setattr(solving, "PATTERNS", 7)
    found = []
    for small in (True, False):
        treat_as(monkeypatch, small=small)
        found.append(commutant.conjecture(*case, cache=False))
    assert found[0].to_json() == found[1].to_json() and found[0] == found[1]
    assert commutant.load(found[1].to_json()) == pickle.loads(pickle.dumps(found[1]))


@pytest.mark.parametrize(
    "case",
    [
        *(
            ("hyperbolic", 4, 7),
            ("trigonometric", 5, 6),
            ("elliptic", 5, 7),
            ("elliptic-monic", 4, 5),
        ),
        *(
            pytest.param((family, n, m), marks=slow)
            for family in ("hyperbolic", "elliptic")
            for n, m in ((3, 13), (5, 11), (6, 7), (7, 8), (8, 5))
        ),
    ],
    ids=str,
)
def test_deformations_give_what_the_plain_descent_does(monkeypatch, case):
    ours = commutant.run(*case, until="solve", cache=False)
    assert patterns.patterns_of.cache_info().currsize
    monkeypatch.setattr(routes, "patterns_of", lambda *_: None)
    assert ours.components and ours == commutant.run(*case, until="solve", cache=False)


@pytest.mark.parametrize("case", [("rational", 7, 4), ("hyperbolic", 4, 5), ("elliptic", 4, 5)])
def test_each_row_has_the_orders_exponents_genus_and_adjoint_of_its_operator(case):
    result, found = commutant.run(*case), commutant.conjecture(*case, cache=False).points
    kept = [c.centralizer for c in result.components if not c.degenerate]
    assert len(kept) == len(found)
    for centralizer, row in zip(kept, found, strict=True):
        L, n = centralizer.operator, result.n
        assert row["orders"] == " ".join(map(str, centralizer.orders))
        assert [row["exponents"]] == [" ".join(map(str, e)) for e in L.exponents().values()]
        assert row["genus"] == commutant.centralizer(L).spectral_curve["arithmetic_genus"]
        if row["degree"] == 1:
            difference = (-1) ** n * L.adjoint() - kept[row["adjoint"] - 1].operator
            assert not difference.commutator(Operator("D")) and difference.order <= 0
        assert found[row["adjoint"] - 1]["adjoint"] == found.index(row) + 1


def test_a_typed_family_has_them_too(tmp_path):
    path = tmp_path / "w.toml"
    path.write_text('case = [{ansatz = "Dz^3 + a/z^2*Dz + b/z^3", level = 4}]')
    typed, built_in = commutant.conjecture(path), commutant.conjecture("rational", 3, 4)
    columns = ("orders", "exponents", "genus", "adjoint")
    assert [[r[c] for c in columns] for r in typed.points] == [
        [r[c] for c in columns] for r in built_in.points
    ]


def test_the_files_and_the_closing_line_name_every_case(cli, tmp_path):
    done = cli("conjecture", "hyperbolic", "--n", "3..4", "--level", "4..6", "--out", "o")
    assert "2 cases have no rows" in done.err.splitlines()[-1]
    cases = [
        [r[k] for k in ("verdict", "dimension", "points")] for r in rows(tmp_path / "o/cases.csv")
    ]
    assert cases == [
        ["holds", "0", "2"],
        ["empty", "", "0"],
        ["holds", "0", "4"],
        ["holds", "1", ""],
    ]
    sweep = commutant.load(next((tmp_path / "o").glob("*conjecture.json")))
    texts = [{k: "" if v is None else str(v) for k, v in row.items()} for row in sweep.points]
    assert texts == rows(tmp_path / "o" / "points.csv") and sweep.points[0]["a2"] == 6


def test_a_run_until_solve_writes_its_json_and_its_points(cli, tmp_path):
    cli("run", "rational", 3, 7, "--until", "solve", "--out", "o")
    assert len(commutant.load(tmp_path / "o" / "rational_3_7.json").components) == 5
    assert [r["adjoint"] for r in rows(tmp_path / "o" / "points.csv")] == list("21435")
    cli("run", "rational", 3, 7, "--out", "o")
    cli("run", "rational", 3, 7, "--until", "solve", "--out", "o")
    assert "until" not in json.loads((tmp_path / "o" / "rational_3_7.json").read_text())


@pytest.mark.parametrize("case", [("rational", 7, 5), ("hyperbolic", 7, 3), ("elliptic", 4, 6)])
def test_a_run_after_a_sweep_solves_nothing(cli, case):
    commutant.conjecture(*case)
    plan = cli("run", *case, "--dry-run", "--json").json()["plan"]
    assert [step["to_run"] for step in plan if step["stage"] == "solve"] == [0]


def test_the_rational_solve_resumes(monkeypatch):
    monkeypatch.setattr(solving, "PATTERNS", 20)  # So (7, 5) has four shares.
    for verdict in ("unfinished", "holds"):
        with monkeypatch.context() as patch, warnings.catch_warnings(action="ignore"):
            fail_after(patch, points, "rational_points", 2)
            assert commutant.conjecture("rational", 7, 5).cases[0]["verdict"] == verdict


@pytest.mark.slow
def test_a_stopped_case_holds_once_it_has_a_curve(monkeypatch):
    fail_after(monkeypatch, families, "descended", 3)
    with pytest.warns(RuntimeWarning):
        (case,) = commutant.conjecture("elliptic", 8, 6).cases
    assert (case["verdict"], case["complete"]) == ("holds", False)
    assert case["found"].startswith("at least 1 ")


def test_only_a_sweep_has_the_higher_limit():
    with pytest.raises(InputError, match="250,000"):
        commutant.run("rational", 7, 36)
    with pytest.raises(InputError, match="3,000,000"):
        commutant.conjecture("rational", 7, 60)
