"""One Singular answers many questions, each as if it were the first."""

import contextlib
import sys

import psutil
import pytest

import commutant
from commutant import SolverError
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import singular
from commutant.solvers.programs import SliceOver, find_program, time_slice
from commutant.solvers.resident import Residents
from support import wait_until

x, y = numbered_ring(2).gens()

STATE = "print(random(1, 1000000000)); print(option()); print(defined(R) + defined(P));"


@pytest.fixture
def kept():
    with contextlib.closing(Residents()) as residents, residents.lent():
        yield


def singulars():
    children = psutil.Process().children(recursive=True)
    return [child for child in children if child.name() == "Singular"]


def test_singular_goes_on_after_an_error_and_we_do_not():
    with pytest.raises(SolverError, match="Singular failed"):
        singular.eliminate([x * y], [5])


def test_a_library_in_the_users_folder_is_not_loaded(tmp_path):
    (tmp_path / "primdec.lib").write_text('version="0"; proc minAssGTZ { return(list(ideal(1))); }')
    assert sorted(map(str, singular.minimal_primes([x * y, x * y * y]))) == ["[v0]", "[v1]"]


def test_a_question_leaves_no_trace(kept):
    first, (process,) = singular._run(STATE), singulars()
    primes = singular.minimal_primes([x * y, x * (x * x - 2)])
    singular._run("option(noredSB); option(prot); int k = random(1, 9);")
    assert singular.fibre_degrees([x * x - y**3], [[0], [1]]) == [3, 2]
    assert singular.minimal_primes([x * y, x * (x * x - 2)]) == primes
    assert (singular._run(STATE), singulars()) == (first, [process])


def test_no_reply_meets_a_later_question(kept):
    with pytest.raises(SliceOver), time_slice(0.2):
        singular._run("print(1); while (1) { int k; kill k; }")
    assert not singulars()
    with pytest.raises(SolverError, match="Singular failed"):
        singular._run("print(2); print(unknown + 1); print(3);")
    assert singular._run("print(4);") == ["4"]


@pytest.mark.skipif(sys.platform != "linux", reason="waits for a zombie")
def test_one_that_died_between_questions_is_replaced(kept):
    assert singular.count_solutions([x * x - 2, y]) == 2
    (process,) = singulars()
    process.kill()
    wait_until(lambda: process.status() == psutil.STATUS_ZOMBIE)
    assert singular.count_solutions([x * x - 2, y]) == 2


@pytest.mark.parametrize("jobs", [None, 2])
def test_it_ends_with_the_run(jobs, fake_solver, tmp_path):
    fake_solver("Singular", f'echo $$ >> {tmp_path}/pids; exec {find_program("Singular")} "$@"')
    commutant.run("rational", 4, 10, jobs=jobs, until="solve")
    (pid,) = (tmp_path / "pids").read_text().split()
    assert not psutil.pid_exists(int(pid))
