"""A command that a result proposes to the user."""

import shlex
from typing import NamedTuple, Self

from commutant.formulas.names import exchange


class RunCommand(NamedTuple):
    """`commutant run`, with a formula for each of some options.

    >>> command = RunCommand.read('commutant run --ansatz "D^2 + a/x^2" --level 3')
    >>> print(command.in_variable("z"))
    commutant run --ansatz "D^2 + a/z^2" --level 3 --variable z
    """

    formulas: list[tuple[str, str]]
    level: str
    variable: str = "x"

    @classmethod
    def read(cls, text: str) -> Self:
        words = shlex.split(text)[2:]
        keys = (word.removeprefix("--") for word in words[::2])
        *formulas, (_, level) = zip(keys, words[1::2], strict=True)
        return cls(formulas, level)

    def in_variable(self, variable: str) -> Self:
        formulas = [(key, exchange(formula, variable)) for key, formula in self.formulas]
        return self._replace(formulas=formulas, variable=variable)

    def __str__(self) -> str:
        words = [f'--{key} "{formula}"' for key, formula in self.formulas]
        words += [
            f"--level {self.level}",
            *[f"--variable {self.variable}"] * (self.variable != "x"),
        ]
        return f"commutant run {' '.join(words)}"
