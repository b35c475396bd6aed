import signal

import pytest

import commutant
from commutant import progress
from support import start


def test_long_loops_count():
    heard = []
    token = progress.listener.set(heard.append)
    commutant.verify(commutant.run("hyperbolic", 3, 4, method="tuned"))
    progress.listener.reset(token)
    for words in ("branches open", "order 4 of at most", "weight 2", "1 of 2 components"):
        assert any(words in status for status in heard), words


@pytest.mark.slow
def test_hierarchy_shows_progress_and_ends_at_sigterm():
    process = start("hierarchy", "9", "31")
    line = process.stderr.readline()
    process.send_signal(signal.SIGTERM)
    assert "hierarchy, " in line and process.wait(timeout=30) == 1
    process.communicate()
