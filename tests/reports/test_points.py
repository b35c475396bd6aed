import csv

import commutant
from support import read


def test_no_name_repeats_a_header_and_no_cell_is_a_spreadsheets_formula(tmp_path):
    ansatz = "D^2 + orders/cosh(k*x)^2 + degree/sinh(k*x)^2"
    (tmp_path / "w.toml").write_text(f'[[case]]\nansatz = "{ansatz}"\nlevel = 3')
    (case,) = commutant.conjecture(tmp_path / "w.toml", out=tmp_path).to_dict()["cases"]
    (path,) = tmp_path.glob("*_points.csv")
    header, *rows = csv.reader(path.read_text().splitlines())
    assert len(set(header)) == len(header) and "orders (parameter)" in header
    assert "(-2*k**2)" in {cell for row in rows for cell in row}
    for row, entry in zip(rows, case["point_set"], strict=True):
        assert list(map(read, row[:-3])) == [read(entry["point"][name]) for name in case["names"]]
