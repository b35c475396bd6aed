"""python -m commutant."""

import sys

from commutant.cli.main import program

if __name__ == "__main__":
    sys.exit(program())
