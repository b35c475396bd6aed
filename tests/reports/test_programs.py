import re

import pytest

import commutant
from commutant.reports.programs import commented


@pytest.mark.parametrize("name", ["equation (*)", "(*", "*)", "(**)", "((**))", r"\.2a)"])
def test_a_name_neither_opens_nor_closes_a_comment(cli, tmp_path, name):
    (tmp_path / "w.toml").write_text(f"[[case]]\nname = '{name}'\nansatz = 'D^2+a/x^2'\nlevel = 3")
    first = cli("run", "w.toml", "--format", "mathematica").out.partition("\n")[0]
    assert re.findall(r"(?=(\(\*|\*\)|(?<!\\)\\\.))", first) == ["(*", "*)"]


def test_a_comment_is_no_directive_and_takes_no_next_line():
    assert eval(f"{commented('coding: theory', 'sage')}\n1".encode()) == 1
    assert not commented("a\\", "maple").endswith("\\")


@pytest.mark.parametrize("language", ["text", "latex", "maple", "sage", "mathematica"])
def test_no_name_of_ours_is_one_of_the_users(cli, language):
    def defined(*words):
        text = cli(*words, "--format", language).out
        return {
            name.replace("_{", "").rstrip("}") for name in re.findall(r"(?m)^(\S+) [:&]?= ", text)
        }

    assert defined("pair", "D^2 + A*x + B_1 + C", "D + B") >= {"A1", "B2", "C1"}
    assert defined("lax", "D^2 + u + P", "--order", 3) >= {"L", "P1"}
    assert defined("darboux", "D^2 + W + L_1", "x") >= {"L", "L2", "W1"}
    assert ("C" in defined("pair", "D^2 + x", "D")) == (language != "mathematica")


def test_nor_in_a_centralizer():
    text = "D^2 + 2*sech(x)^2 + F + psi + c1 + G_1"
    found = commutant.centralizer(text, spectrum=True, factor=True)
    assert "flag of constants: k1 =" in str(found) and "Eigenfunction: psi1 =" in str(found)
    assert "F_{1} &=" in found.format("latex") and r"\mathit{G\_1}" in found.format("latex")
