"""Every way in which a computation ends without an answer."""


class CommutantError(Exception):
    """No answer was reached; the message says why."""

    result: object = None
    """From `run`, the `Result` so far, with its `partial`. An answer that was not saved, whole."""


class InputError(CommutantError, ValueError):
    """The input is refused."""


class SolverError(CommutantError):
    """An external solver is missing or failed. `script` is the input that it was given."""

    def __init__(self, message: str, script: str | None = None) -> None:
        super().__init__(message)
        self.script = script


class TimeLimitError(SolverError):
    """Time ran out, in a solver or between two."""


class StorageError(CommutantError):
    """A report or a cache entry could not be written."""


class CheckError(CommutantError):
    """An exact check found a claim to be false."""
