import pytest

from commutant.workflow.tasks import STAGES


@pytest.fixture
def ran(cli):
    """The stages that a command really computes."""

    def call(*words):
        done = cli(*words, "--timings")
        assert done.status == 0
        return [stage for stage in STAGES if f"{stage} " in done.err.splitlines()[-1]]

    return call
