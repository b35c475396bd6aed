"""Each fault is caused for real."""

import re
import signal
import sys
from pathlib import Path

import pytest

from commutant.solvers.programs import find_program
from support import start, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


MANY = ["run", "elliptic", "4", "7", "--json"]

MSOLVE = ["run", "rational", "3", "7", "--solver", "msolve", "--json"]

SLOW = {
    "msolve": ["run", "rational", "9", "10", "--solver", "msolve"],
    "Singular": ["run", "rational", "6", "10", "--solver", "msolve"],
}


def state(pid):
    """The name of a living process, or None."""
    try:
        name, rest = Path(f"/proc/{pid}/stat").read_text().partition("(")[2].rsplit(") ", 1)
    except (OSError, ValueError):
        return None
    return None if rest[0] == "Z" else name


def descendants(pid):
    found = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            parent = int(path.read_text().rsplit(") ", 1)[1].split()[1])
        except (OSError, IndexError):
            continue
        if parent == pid:
            child = int(path.parent.name)
            found |= {child: state(child), **descendants(child)}
    return found


def family_with(process, name):
    """The descendants of a process, once a program of this name is among them."""
    return wait_until(lambda: name in (found := descendants(process.pid)).values() and found)


@pytest.mark.slow
@pytest.mark.parametrize("entries", [1, 4, 9])
def test_sigkill_then_the_same_bytes(cli, cache, entries):
    process = start(*MANY)
    wait_until(lambda: len(list(cache.rglob("*.json"))) >= entries)
    process.kill()
    process.communicate()
    resumed = cli(*MANY, "--timings")
    assert "hierarchy" not in resumed.err
    assert resumed.out == cli(*MANY, "--no-cache").out


@pytest.mark.slow
@pytest.mark.parametrize("solver", SLOW)
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_solver_running(solver, number):
    process = start(*SLOW[solver], preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    family = family_with(process, solver)
    process.send_signal(number)
    _, errors = process.communicate()
    wait_until(lambda: not any(map(state, family)), seconds=10)
    if number != signal.SIGKILL:
        assert process.returncode == 1
        assert "interrupted" in errors and "Traceback" not in errors


@pytest.mark.slow
@pytest.mark.parametrize("solver", SLOW)
def test_a_timeout_leaves_no_solver_running(solver, cache):
    process = start(*SLOW[solver], "--timeout", "2")
    family = family_with(process, solver)
    _, errors = process.communicate()
    assert (process.returncode, any(map(state, family))) == (1, False)
    assert "time ran out" in errors
    assert list(cache.glob("*/ideal/*.json"))


def test_a_timeout_stops_our_own_arithmetic_too(cli):
    done = cli("hierarchy", 9, 31, "--timeout", 0.2)
    assert (done.status, done.out) == (1, "")
    assert "time ran out" in done.err


WORKFLOW = """
[[case]]
family = "rational"
n = 4
level = {}

[[case]]
family = "rational"
n = 2
level = 3
"""


@pytest.mark.slow
@pytest.mark.parametrize(("solver", "level"), [("msolve", 5), ("Singular", 6)])
@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("kill -SEGV $$", "Segmentation fault"),
        ("sleep 600 & wait", "time ran out"),
        ("echo '[0, rubbish]:'", "not an answer"),
        ("exit 0", "not an answer"),
        ('ulimit -v 9000; exec {} "$@"', "failed"),
        ("kill -KILL $$", "memory"),
    ],
    ids=["crash", "hang", "rubbish", "silence", "no memory", "killed"],
)
def test_a_bad_solver_fails_only_its_own_case(
    cli, tmp_path, fake_solver, solver, level, script, message
):
    fake_solver(solver, script.format(find_program(solver)))
    (tmp_path / "w.toml").write_text(WORKFLOW.format(level))
    done = cli("run", "w.toml", "--solver", "msolve", "--json", "--timeout", 2)
    failed, *others = done.json()["results"]
    assert (done.status, failed["complete"], failed["components"]) == (1, False, None)
    assert message in failed["error"]
    assert "v0" in Path(re.search(r"kept in (\S+)", done.err)[1]).read_text()
    assert all(result["complete"] for result in others)


def test_a_missing_solver_keeps_the_finished_stages(cli, monkeypatch):
    monkeypatch.setenv("COMMUTANT_MSOLVE", "absent")
    done = cli(*MSOLVE)
    assert (done.status, "msolve was not found" in done.json()["error"]) == (1, True)
    monkeypatch.delenv("COMMUTANT_MSOLVE")
    assert cli(*MSOLVE, "--timings").err.splitlines()[-1].startswith("seconds: solve")


def test_a_worker_that_is_killed_fails_only_its_own_case(cli, tmp_path, fake_solver):
    fake_solver("msolve", "kill -KILL $PPID")
    (tmp_path / "w.toml").write_text(WORKFLOW.format(5))
    failed, *others = cli("run", "w.toml", "--solver", "msolve", "--json").json()["results"]
    assert "worker process died" in failed["error"]
    assert all(result["complete"] for result in others)
