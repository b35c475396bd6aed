"""Every way in which a computation ends without an answer."""


class CommutantError(Exception):
    """No answer was reached; the message says why.

    >>> import commutant
    >>> try:
    ...     commutant.run("rational", 3, 6)
    ... except CommutantError as error:
    ...     print(type(error).__name__)
    InputError
    """

    result: object = None
    """From `run`, the `Result` so far, with its `partial`. An answer that was not saved, whole."""


class InputError(CommutantError, ValueError):
    """The input is refused.

    >>> import commutant
    >>> commutant.Operator("D") / 0
    Traceback (most recent call last):
    commutant.errors.InputError: this divides by zero
    """


class SolverError(CommutantError):
    """An external solver is missing or failed.

    Args:
        message: Why.
        script: The input that the solver was given.

    >>> SolverError("Singular failed", "ring r = 0, v0, dp;").script
    'ring r = 0, v0, dp;'
    """

    def __init__(self, message: str, script: str | None = None) -> None:
        super().__init__(message)
        self.script = script


class VersionError(SolverError):
    """An external solver is there, in a version that will not do."""

    def __init__(self, name: str, state: str, detail: str) -> None:
        super().__init__(f"{name} is {state}: {detail}")
        self.name, self.state, self.detail = name, state, detail

    def __reduce__(self) -> tuple[object, ...]:
        return VersionError, (self.name, self.state, self.detail), {"args": self.args}


class TimeLimitError(SolverError):
    """Time ran out, in a solver or between two. It takes `message` and `script` as its base does.

    >>> import commutant
    >>> try:
    ...     commutant.run("elliptic", 7, 10, cache=False, timeout=0.01)
    ... except TimeLimitError as error:
    ...     print(error.result.n)
    7
    """


class StorageError(CommutantError):
    """A report or a cache entry could not be written."""


class CheckError(CommutantError):
    """An exact check found a claim to be false.

    >>> import commutant
    >>> saved = commutant.centralizer("D^2 - 2/x^2", cache=False).to_json()
    >>> try:
    ...     commutant.verify(saved.replace("3/x**3", "4/x**3"))
    ... except CheckError:
    ...     print("false")
    false
    """


class TooLarge(InputError):
    """A step would pass a stated limit. Where the step is optional, the answer says less."""
