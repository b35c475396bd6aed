"""What a terminal of 80 columns and 24 lines shows."""

import pytest

import commutant
from commutant.cli import progress

pytestmark = pytest.mark.shared_cache

SHIFTED = "D^2 + a*wp(x) + b*wp(x - c)"
TREIBICH_VERDIER = "D^2 - 6*wp(x) - 2*wp(x + omega_1) - 2*wp(x + omega_2) - 2*wp(x + omega_3)"


@pytest.fixture(autouse=True)
def narrow(cache, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def first_screen(text):
    assert max(map(len, text.splitlines())) <= 80
    return text.splitlines()[:24]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "verdict", "point"),
    [
        ("rational 3 4", "Level 4: 3 points of 2 types.", "(-15, 15)"),
        ("rational 3 7", "Level 7: 5 points of 3 types.", "(-48, 48)"),
        ("rational 5 6", "Level 6: 30 points of 13 types.", "(-20, 0, 0, 0)"),
        ("rational 4 6", "Level 6: 2 curves of 1 type.", "for general a2"),
        ("hyperbolic 3 4", "Level 4: 2 points of 1 type.", "(6, -12)"),
        ("elliptic-monic 3 4", "Level 4: 2 points of 1 type for general constants.", "(-3/2, 0)"),
        ("elliptic 5 7", "Level 7: 10 points of 3 types for general constants.", "18*g2, 0, 0)"),
    ],
)
def test_the_first_screen_has_the_verdict_the_table_and_points(cli, case, verdict, point):
    screen = first_screen(cli("run", *case.split()).out)
    assert screen[0] == verdict
    assert ["Type", "Count", "Orders", "Relations"] in map(str.split, screen)
    assert point in "\n".join(screen)


def test_special_constants_get_a_line_each_and_python_has_their_tables(cli):
    text = cli("run", "elliptic", 4, 5).out
    assert "Where g2 = 0, g3 = 0 (degenerate): " in text and "(5, 10, 15)" not in text
    assert text.endswith("The report and the page have every type and point.\n")
    general, degenerate = str(commutant.run("elliptic", 4, 5)).split("(degenerate):\n")
    assert "(5, 10, 15)" in degenerate and "(5, 10, 15)" not in general


def test_a_shifted_pole_is_told_in_c(cli):
    done = cli("run", "--ansatz", SHIFTED, "--level", 3, "--out", "o")
    screen = first_screen(done.out)
    assert screen[:3] == [
        "Level 3: 2 points of 1 type for general constants.",
        f"ansatz (2, 3): L = {SHIFTED}",
        "wherever wp(c) is finite",
    ]
    assert "Where c is a half period: 3 points in all, 1 of them only there: (-2, -2)." in screen
    assert "w1" not in done.out and "w2" not in done.out


def test_treibich_and_verdiers_potential_is_one_line(cli):
    screen = first_screen(cli("centralizer", TREIBICH_VERDIER).out)
    assert screen[0] == f"L = {TREIBICH_VERDIER}"
    assert screen[4] == "Level 7, orders 7: rank 1, the whole centralizer."


def test_a_broken_operator_reads_back(cli):
    lame = cli("centralizer", "-D^2 + 42*wp(x)").out
    first_screen(lame)
    assert lame.count("G1^2") == 1 and "Relations" not in lame
    printed = lame.partition("G1 = ")[2].partition("    flag")[0]
    assert commutant.Operator(printed) == commutant.centralizer("-D^2 + 42*wp(x)").basis[0]


@pytest.mark.slow
def test_a_large_result_says_what_it_leaves_out(cli):
    lines = cli("run", "rational", 7, 8).out.splitlines()
    assert len(lines) < 60 and lines[0].startswith("Level 8: 349 points of 100 types")
    assert "and 87 more types" in lines and "every type and point" in lines[-1]


def test_a_range_ends_with_its_summary(cli):
    *_, first, second = cli("run", "hyperbolic", 3, "4..6").out.splitlines()
    assert first.split() == ["hyperbolic", "3", "4", "2", "points"]
    assert second.split() == ["hyperbolic", "3", "5", "nothing"]


def test_a_sweep_fits_and_ends_with_a_tally(cli):
    text = cli("conjecture", "elliptic-monic", "--n", 3, "--level", "1..4").out
    assert first_screen(text)[-1] == "The conjecture in 3 cases: it holds in 3."
    assert "curve" not in text


def test_progress_counts_the_cases(cli, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert "case 1 of 2: " in cli("conjecture", "rational", "--n", 3, "--level", "4..5").err
