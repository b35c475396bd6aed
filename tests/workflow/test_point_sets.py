import csv

import pytest

import commutant


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_a_range_gives_a_list_and_one_file(tmp_path):
    results = commutant.run("rational", 3, range(4, 8), out=tmp_path)
    assert [result.level for result in results] == [4, 5, 7]
    found = rows(tmp_path / "points.csv")
    assert list(found[0])[:5] == ["family", "n", "level", "a2", "a3"]
    assert [(int(r["level"]), int(r["a2"]), int(r["a3"])) for r in found] == [
        (result.level, *c.point.values()) for result in results for c in result.components
    ]
    assert commutant.run("rational", 3, [4]) == [commutant.run("rational", 3, 4)]


def test_a_sweep_has_the_points_of_each_order(tmp_path):
    sweep = commutant.conjecture("rational", "2..3", "3..4", out=tmp_path)
    found = rows(tmp_path / "points.csv")
    assert len(found) == sum(case["points"] for case in sweep.cases) == 4
    assert (found[0]["n"], found[0]["a2"], found[0]["a3"]) == ("2", "-2", "")


def test_a_row_says_what_it_needs_and_what_its_case_has_besides(cli, tmp_path):
    (tmp_path / "w.toml").write_text(
        'case = [{family = "elliptic", n = 3, level = 4},'
        ' {name = "=1", ansatz = "D^2 + n/x^2 + (n + 2)*b*x", level = [1, 3]},'
        ' {family = "hyperbolic", n = 4, level = 6}]'
    )
    assert cli("run", "w.toml").status == 0
    found = rows(tmp_path / "results" / "points.csv")
    assert [r["conditions"] for r in found[:3]] == ["", "", "g2 = 0"]
    assert "higher dimension" in found[-1]["caveat"] and not found[0]["caveat"]
    assert (found[3]["family"], found[3]["n"], found[3]["n (parameter)"]) == ("(=1)", "2", "0")


def test_more_points_replace_the_file_and_others_do_not(tmp_path):
    commutant.run("rational", 3, [4], out=tmp_path)
    commutant.run("rational", 3, [4, 5], out=tmp_path)
    with pytest.warns(RuntimeWarning, match="points-2.csv"):
        commutant.run("rational", 3, [5], out=tmp_path)
    assert [len(rows(tmp_path / name)) for name in ("points.csv", "points-2.csv")] == [6, 3]


def test_a_file_of_the_users_is_kept(tmp_path):
    (tmp_path / "points.csv").write_text("x,y\n")
    with pytest.warns(RuntimeWarning, match="is kept"):
        commutant.run("rational", 3, [4], out=tmp_path)
    assert (tmp_path / "points.csv").read_text() == "x,y\n"
