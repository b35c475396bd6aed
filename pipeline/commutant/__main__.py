"""python -m commutant."""

import sys

from commutant.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
