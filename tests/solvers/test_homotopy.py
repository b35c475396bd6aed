"""The HomotopyContinuation.jl back end: its Python half, and Julia wherever there is one."""

import json
import os
import sys
import textwrap

import pytest

from commutant.errors import SolverError
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import homotopy
from commutant.solvers.finite import System
from support import ROOT

JULIA = ROOT / "julia"
x, y = numbered_ring(2).gens()
LINE = System((2 * x - 2, y + x), (1, 1))

SYSTEMS = {
    "irrational": (System(((x**2 - 5) * (x - 3), x * y - 1), (1, 1)), [1, 2]),
    "homogeneous": (System((x * y, x**2 - y**2), (1, 1)), [1]),
    "overdetermined and singular": (System((y**2, x * y - y, x**3 - x), (1, 1)), [1, 1, 1]),
}


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a juliacall and a juliapkg in front of any real ones, given the body of `endpoints`."""

    def install(endpoints, include="assert os.path.isfile(path)", find="return 'julia', '1.10.4'"):
        files = {
            "juliacall.py": f"""
                import json, os, sys
                print("[juliapkg] chatter")
                class Main:
                    def include(path): {include}
                    def endpoints(supports, coefficients, seed): {endpoints}
                """,
            "juliacall-0.9.99.dist-info/METADATA": "Name: juliacall\nVersion: 0.9.99\n",
            "juliapkg/__init__.py": "",
            "juliapkg/deps.py": "def find_requirements(): return None, []",
            "juliapkg/state.py": "STATE = {'install': ''}",
            "juliapkg/find_julia.py": f"def find_julia(compat, prefix, install): {find}",
        }
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(textwrap.dedent(text))
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)

    return install


def test_julia_is_sent_an_affine_system_and_its_answer_is_made_exact(stand_in, tmp_path):
    record = tmp_path / "sent.json"
    stand_in(
        f"json.dump([supports, coefficients, seed], open({str(record)!r}, 'w')); "
        "return [[1 + 1e-9j, -1.0000001, 1], [float('nan'), 0, 1]]"
    )
    (point,) = homotopy.solve(LINE).orbits
    assert [c[0] for c in point.coordinates] == [1, -1]
    assert json.loads(record.read_text()) == [
        [[[1, 0, 0], [0, 0, 0]], [[1, 0, 0], [0, 1, 0]], [[0, 0, 1], [0, 0, 0]]],
        [[1.0, -1.0], [1.0, 1.0], [1.0, -1.0]],
        1,
    ]
    assert homotopy.version() == "Julia 1.10.4, juliacall 0.9.99"
    assert "juliacall" not in sys.modules


@pytest.mark.parametrize(
    ("endpoints", "message"),
    [
        ("raise RuntimeError('MethodError')", "MethodError"),
        ("raise RuntimeError('MethodError\\nStacktrace:\\n [1] solve')", "MethodError$"),
        ("assert 'ssl' not in sys.modules; raise RuntimeError('no OpenSSL')", "no OpenSSL"),
        ("return [[1.0]]", "not an answer"),
        ("print('rubbish', flush=True); os._exit(0)", "not an answer"),
        ("os.kill(os.getpid(), 9)", "killed"),
    ],
)
def test_a_failure_in_julia_keeps_its_input(stand_in, endpoints, message):
    stand_in(endpoints)
    with pytest.raises(SolverError, match=message) as failure:
        homotopy.solve(LINE)
    assert len(json.loads(failure.value.script)["supports"]) == 3


def test_not_every_failure_to_load_is_the_networks(stand_in):
    stand_in("return []", include="raise Exception('undefined symbol')")
    with pytest.raises(SolverError, match=r"could not be loaded \(undefined symbol"):
        homotopy.solve(LINE)


def test_a_missing_julia_package_says_how_to_get_it(stand_in):
    stand_in("return []", include="raise Exception('Package not found\\nin current path')")
    with pytest.raises(SolverError, match=r"needs a network.*not found in current path"):
        homotopy.solve(LINE)


def test_a_missing_julia_says_how_to_get_it(stand_in):
    stand_in("return []", find="assert not install; raise Exception('could not find Julia')")
    with pytest.raises(SolverError, match=r"could not find Julia.*julialang\.org"):
        homotopy.require()


def test_a_missing_juliacall_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "juliacall", None)
    with pytest.raises(SolverError, match=r'julialang\.org.*pip install "\.\[homotopy\]"'):
        homotopy.require()


def test_the_real_juliapkg_reports_a_missing_julia(tmp_path, monkeypatch):
    pytest.importorskip("juliapkg")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PYTHON_JULIAPKG_PROJECT", str(tmp_path))
    monkeypatch.setenv("PYTHON_JULIAPKG_OFFLINE", "yes")
    monkeypatch.delenv("PYTHON_JULIAPKG_EXE", raising=False)
    monkeypatch.delenv("PYTHON_JULIACALL_EXE", raising=False)
    with pytest.raises(SolverError, match=r"could not find Julia.*julialang\.org"):
        homotopy.require()


def test_the_julia_source_parses():
    tree_sitter = pytest.importorskip("tree_sitter")
    grammar = pytest.importorskip("tree_sitter_julia")
    parser = tree_sitter.Parser(tree_sitter.Language(grammar.language()))
    source = (JULIA / "track.jl").read_bytes()
    assert not parser.parse(source).root_node.has_error
    assert parser.parse(source.removesuffix(b"end\n")).root_node.has_error


@pytest.fixture
def julia():
    try:
        homotopy.require()
    except SolverError as error:
        pytest.skip(str(error))


@pytest.mark.julia
@pytest.mark.usefixtures("julia")
@pytest.mark.parametrize(("system", "degrees"), SYSTEMS.values(), ids=SYSTEMS)
def test_julia_finds_every_point(system, degrees):
    points = homotopy.solve(system)
    assert points.complete
    assert [orbit.degree for orbit in points.orbits] == degrees


@pytest.mark.julia
@pytest.mark.usefixtures("julia")
def test_julia_does_not_report_a_curve_as_points():
    assert homotopy.solve(System((x * (y - 2), x * (x - 1)), (1, 1))) is None
