import re

import pytest

from commutant.reports.programs import commented


@pytest.mark.parametrize("name", ["equation (*)", "(*", "*)", "(**)", "((**))", r"\.2a)"])
def test_a_name_neither_opens_nor_closes_a_comment(cli, tmp_path, name):
    (tmp_path / "w.toml").write_text(f"[[case]]\nname = '{name}'\nansatz = 'D^2+a/x^2'\nlevel = 3")
    first = cli("run", "w.toml", "--format", "mathematica").out.partition("\n")[0]
    assert re.findall(r"(?=(\(\*|\*\)|(?<!\\)\\\.))", first) == ["(*", "*)"]


def test_a_comment_is_no_directive_and_takes_no_next_line():
    assert eval(f"{commented('coding: theory', 'sage')}\n1".encode()) == 1
    assert not commented("a\\", "maple").endswith("\\")
