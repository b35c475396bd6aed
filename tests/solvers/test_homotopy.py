"""The HomotopyContinuation.jl back end: its Python half, and Julia wherever there is one."""

import json
import os
import re
import sys
import textwrap
from collections import Counter

import pytest

import commutant
from commutant.errors import SolverError
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import homotopy
from commutant.solvers.finite import System
from support import ROOT, has_ended, wait_until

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

    def install(
        endpoints, include="pass", find="return 'julia', '1.10.4'", project="return 'here'"
    ):
        files = {
            "juliacall.py": f"""
                import json, os, sys, time
                print("[juliapkg] chatter")
                def log(event):
                    with open({str(tmp_path / "log")!r}, "a+") as file:
                        print(event, file=file)
                        file.seek(0)
                        return file.read().split().count(event)
                log("start")
                assert os.environ["PYTHON_JULIACALL_EXE"] and os.environ["PYTHON_JULIACALL_PROJECT"]
                class Main:
                    def seval(code):
                        {include}
                        return Main if "import" in code else os.listdir
                    def version(): return "2.20.9"
                    def endpoints(supports, coefficients, seed): {endpoints}
                """,
            "juliacall-0.9.99.dist-info/METADATA": "Name: juliacall\nVersion: 0.9.99\n",
            "juliapkg/__init__.py": f"""
                import os, ssl
                def executable(): return os.environ.get("PYTHON_JULIAPKG_EXE", "julia")
                def project(): {project}
                """,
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
    assert homotopy.version() == "Julia 1.10.4, juliacall 0.9.99, HomotopyContinuation.jl 2.20.9"
    assert "juliacall" not in sys.modules


@pytest.mark.slow
@pytest.mark.parametrize(
    ("endpoints", "message"),
    [
        ("raise RuntimeError('MethodError')", "MethodError"),
        ("raise RuntimeError('MethodError\\nStacktrace:\\n [1] solve')", "MethodError$"),
        ("assert 'ssl' not in sys.modules; raise RuntimeError('no OpenSSL')", "no OpenSSL"),
        ("return [[1.0]]", "not an answer"),
        ("print('rubbish', flush=True); os._exit(0)", "exit status 0"),
        ("os.kill(os.getpid(), 9)", "killed"),
    ],
)
def test_a_failure_in_julia_keeps_its_input(stand_in, endpoints, message):
    stand_in(endpoints)
    with pytest.raises(SolverError, match=message) as failure:
        homotopy.solve(LINE)
    assert len(json.loads(failure.value.script)["supports"]) == 3


SWEEP = ("conjecture", "rational", "--n", 3, "--level", "7..8", "--solver", "homotopy", "--json")


def events(tmp_path):
    return Counter((tmp_path / "log").read_text().split())


@pytest.mark.slow
@pytest.mark.parametrize("jobs", [None, 3])
def test_a_sweep_starts_julia_once_and_ends_it(stand_in, tmp_path, jobs):
    """The stand-in finds nothing, so each case takes all its attempts."""
    stand_in("log('system'); log(str(os.getpid())); return []")
    commutant.conjecture("rational", 3, "7..8", solver="homotopy", jobs=jobs)
    counts = events(tmp_path)
    assert (counts.pop("start"), counts.pop("system")) == (1, 18)
    (pid,) = map(int, counts)
    wait_until(lambda: has_ended(pid))


@pytest.mark.slow
def test_julia_is_started_again_after_a_time_out(cli, stand_in, tmp_path):
    """The second case waits for its turn with its clock stopped."""
    stand_in("time.sleep(600 * (log('system') == 1)); return []")
    cases = cli(*SWEEP, "--jobs", 2, "--timeout", 3).json()["cases"]
    (error,) = [case["error"] for case in cases if "error" in case]
    assert "time ran out" in error
    assert events(tmp_path) == {"start": 2, "system": 10}


def test_julia_is_started_again_after_a_crash(cli, stand_in, tmp_path):
    stand_in("return [] if log('system') > 1 else os._exit(3)")
    assert cli(*SWEEP).err.count("exit status 3") == 1
    assert events(tmp_path) == {"start": 2, "system": 10}


def test_doctor_loads_the_julia_side(cli, stand_in, tmp_path):
    stand_in("return []")
    assert "HomotopyContinuation.jl 2.20.9" in cli("doctor").out
    assert events(tmp_path) == {"start": 1}


@pytest.mark.parametrize(("name", "value"), [("EXE", "/opt/julia"), ("BINDIR", "/opt")])
def test_a_julia_that_is_named_without_a_project(stand_in, monkeypatch, name, value):
    stand_in("return []", include="assert os.environ['PYTHON_JULIACALL_EXE'] == '/opt/julia'")
    monkeypatch.setenv(f"PYTHON_JULIACALL_{name}", value)
    assert "2.20.9" in homotopy.version()


def test_a_project_that_is_named_without_a_julia(stand_in, monkeypatch):
    stand_in("return []")
    monkeypatch.setenv("PYTHON_JULIACALL_PROJECT", ".")
    with pytest.raises(SolverError, match="PYTHON_JULIACALL_EXE must be too"):
        homotopy.require()


def test_not_every_failure_to_load_is_the_networks(stand_in):
    stand_in("return []", include="raise Exception('undefined symbol')")
    with pytest.raises(SolverError, match=r"could not be loaded \(undefined symbol"):
        homotopy.solve(LINE)


def test_a_missing_julia_package_says_how_to_get_it(stand_in):
    stand_in("return []", project="raise Exception('no registry\\nanswers')")
    with pytest.raises(SolverError, match=r"needs a network.*no registry answers"):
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


def test_a_failed_installation_has_julias_own_error(stand_in):
    said = r"ERROR: Unsatisfiable requirements detected\n for SymEngine\nStacktrace:\n [1] here"
    stand_in("return []", project=f"os.write(2, b'{said}'); raise Exception('exit status 1')")
    with pytest.raises(
        SolverError, match=r"installed \(Unsatisfiable requirements detected for Sym"
    ):
        homotopy.solve(LINE)


def test_doctor_does_not_pass_a_julia_that_is_out_of_range(cli, stand_in, tmp_path):
    stand_in("return []", find="return 'julia', '1.6.7'")
    (tmp_path / "juliapkg" / "deps.py").write_text("def find_requirements(): return ['1.10'], []")
    assert re.search(r"homotopy +out of range +Julia 1.6.7.*1.10.* is needed", cli("doctor").out)
