"""A time limit, Ctrl-C and SIGTERM stop a command wherever it is, and leave no process behind."""

import json
import os
import re
import signal
import subprocess
import sys
import time

import psutil
import pytest

import commutant
from commutant.errors import TimeLimitError
from commutant.reports import markdown, programs, terminal
from commutant.stages import display
from support import has_ended, start, wait_until

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")

UNREADABLE = "D^2+wp(x)+wp(a)+wp(b)+wp(2*x+2*a+2*b)"
"""Its reading stays in one call of FLINT for minutes."""


@pytest.mark.parametrize(
    "words",
    [
        ["centralizer", UNREADABLE],
        ["lax", "(D+u)^30", "D"],
        ["pair", UNREADABLE, "D"],
        ["darboux", UNREADABLE, "x"],
        ["run", "--ansatz", UNREADABLE, "--level", 3],
        ["run", "w.toml"],
        ["conjecture", "w.toml"],
    ],
    ids=lambda words: f"{words[0]}-{words[1][:9]}",
)
@pytest.mark.slow
def test_time_runs_out_in_reading(cli, tmp_path, words):
    (tmp_path / "w.toml").write_text(f'case = [{{ansatz = "{UNREADABLE}", level = 3}}]')
    done = cli(*words, "--timeout", 0.1, "--json", "--timings")
    assert (done.status, done.json()["kind"]) == (1, words[0])
    assert done.json()["error"] == "the input, stage reading: time ran out"
    assert "seconds: reading 0." in done.err


def test_and_in_python():
    with pytest.raises(TimeLimitError, match="reading"):
        commutant.centralizer(UNREADABLE, timeout=0.1)


def forever(*_):
    time.sleep(600)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "module", "name"),
    [
        (["centralizer", "D^2 - 2/x^2"], display, "poles"),
        (["centralizer", "D^2 - 2/x^2"], terminal, "answer_text"),
        (["run", "rational", 2, 3], display, "shortest"),
        (["run", "rational", 2, 3], markdown, "report_file"),
        (["run", "rational", 2, 3, "--format", "maple"], programs, "centralizer_program"),
    ],
)
def test_time_runs_out_in_printing_and_the_answer_is_kept(cli, monkeypatch, words, module, name):
    whole = cli(*words[:4], "--json").out
    monkeypatch.setattr(module, name, forever)
    done = cli(*words, "--timeout", 0.5)
    assert done.status == 1 and "stage report: time ran out" in done.err
    assert cli(*words[:4], "--json", "--timings")[1:] == (whole, "seconds: all cached\n")


@pytest.mark.slow
def test_each_case_of_a_workflow_has_the_whole_limit_for_its_reading(cli, tmp_path, monkeypatch):
    from commutant.workflow import workflow_files

    original = workflow_files._cases
    monkeypatch.setattr(workflow_files, "_cases", lambda t: time.sleep(0.1) or original(t))
    tables = (f'[[case]]\nansatz = "D^2 + a/x^2 + {k}"\nlevel = 3\n' for k in range(12))
    (tmp_path / "w.toml").write_text("".join(tables))
    assert cli("run", "w.toml", "--dry-run", "--timeout", 1).status == 0


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_reading(number):
    command = start("centralizer", UNREADABLE, "--json")
    (child,) = wait_until(psutil.Process(command.pid).children)
    wait_until(lambda: sum(child.cpu_times()[:2]) > 0.6)
    command.send_signal(number)
    out, _ = command.communicate(timeout=60)
    assert command.returncode == 1 and "interrupted" in json.loads(out)["error"]
    assert has_ended(child.pid)


AS_ON_MACOS = """
import signal, sys, time
from commutant.cli import inspecting, main
from commutant.processes import workers
from commutant.verification import variety

def stuck(*_):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    open("stuck", "w").close()
    time.sleep(600)

workers._prctl, variety._check_numbered, inspecting.cores = None, stuck, lambda: 2
sys.exit(main.main(["verify", "r.json"]))
"""


def test_no_worker_of_verify_outlives_ctrl_c_without_the_help_of_linux(tmp_path):
    (tmp_path / "r.json").write_text(commutant.run("rational", 5, 6).to_json())
    command = subprocess.Popen([sys.executable, "-c", AS_ON_MACOS], stderr=subprocess.DEVNULL)
    parent = psutil.Process(command.pid)
    wait_until(lambda: (tmp_path / "stuck").exists() and len(parent.children(recursive=True)) == 3)
    family = parent.children(recursive=True)
    command.send_signal(signal.SIGINT)
    assert command.wait(60) == 1
    assert all(has_ended(process.pid) for process in family)


def test_a_platform_that_cannot_keep_the_limit_says_so(monkeypatch):
    monkeypatch.delattr(os, "fork")
    with pytest.warns(RuntimeWarning, match="cannot keep the time limit"):
        assert commutant.centralizer("D^2 - 2/x^2", timeout=60).orders == [3]
    with pytest.warns(RuntimeWarning, match="cannot keep the time limit"):
        assert len(commutant.run("rational", 3, 4, timeout=60).components) == 3


def test_timings_do_not_call_a_stopped_stage_cached(cli):
    done = cli("hierarchy", 7, 30, "--timeout", 0.2, "--timings")
    assert re.search(r"seconds: hierarchy \d", done.err) and "time ran out" in done.err
