import pytest

import commutant


@pytest.mark.parametrize("width", [60, 80])
def test_the_terminal_fits_its_width(cli, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    lame = cli("centralizer", "-D^2 + 42*wp(x)").out
    for text in (lame, cli("run", "elliptic", 4, 5).out):
        assert max(map(len, text.splitlines())) <= width
    assert lame.count("G1^2") == 1 and "Relations" not in lame
    printed = lame.partition("G1 = ")[2].partition("    flag")[0]
    assert commutant.Operator(printed) == commutant.centralizer("-D^2 + 42*wp(x)").basis[0]


def test_a_large_result_ends_with_its_summary(cli):
    lines = cli("run", "rational", 7, 8).out.splitlines()
    assert len(lines) < 60 and lines[-1].startswith("Level 8: 349 points")
