"""The commands and their options. argparse starts ten times faster than the alternatives."""

import argparse
import os
import re
from collections.abc import Sequence
from typing import NoReturn

from commutant import limits
from commutant.errors import InputError

_STAGES = "hierarchy, specialize, ideal, solve, centralizer or report"
_FAMILIES = "rational, hyperbolic, trigonometric, elliptic or elliptic-monic"
_LEVEL = (
    "The level of L is the least order of an operator that commutes with L and is no polynomial "
    "in L. A Schroedinger operator with g gaps has level 2g + 1."
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:300]} (see `{self.prog} --help`)")


def cores() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(count or 1, limits.JOBS)


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    # An operator such as -D^2+x is no option. A space in front tells argparse so.
    return _parser().parse_args([" " + w if re.match(r"-(?!-|h$|\d+$).", w) else w for w in words])


def command_names() -> list[str]:
    return [function.rpartition(".")[2].replace("_", "-") for function, _, _ in _COMMANDS]


def _text(word: str) -> str:
    return word.removeprefix(" ")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="commutant",
        description="Exact centralizers and level varieties of ordinary differential operators.",
        epilog=f"{_LEVEL} Start with: commutant run rational 3 7",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    for name, (function, add_arguments, purpose) in zip(command_names(), _COMMANDS, strict=True):
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        command.set_defaults(function=f"commutant.{function}")
        add_arguments(command)
    return parser


def _run(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _LEVEL
    add = parser.add_argument
    add("family", nargs="?", metavar="FAMILY", help=f"{_FAMILIES}; or a WORKFLOW.toml")
    add("n", nargs="?", metavar="N", help="the order of L, or a range such as 3..5")
    add("m", nargs="?", metavar="M", help="the level, or a range such as 4..7")
    add(
        "--ansatz",
        type=_text,
        metavar="OPERATOR",
        help="your own family; its names are the parameters",
    )
    add("--level", metavar="M", help="the level, with --ansatz")
    _notation(parser)
    add("--curve", action="store_true", help="also the spectral curve of each component")
    add("--spectrum", action="store_true", help="also its genus, eigenfunction and band edges")
    add("--until", default="report", metavar="STAGE", help=f"stop after {_STAGES}")
    add("--force", metavar="STAGE", help="redo this stage and all after it")
    add("--dry-run", action="store_true", help="list what would run, and why")
    _many_tasks(parser, formats=True)


def _centralizer(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _LEVEL
    add = parser.add_argument
    _one_operator(parser)
    add(
        "--max-order",
        type=int,
        metavar="K",
        help="look for the level up to this order, and no further",
    )
    add("--factor", action="store_true", help="also the right factor of L - lambda on the curve")
    add("--spectrum", action="store_true", help="also the genus, eigenfunction and band edges")
    add("--out", metavar="DIR", help="write the JSON and a page there")
    _computing(parser, formats=True)


def _factor(parser: argparse.ArgumentParser) -> None:
    _one_operator(parser)
    _computing(parser, formats=True)


def _one_operator(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("operator", nargs="?", type=_text, metavar="OPERATOR", help='such as "D^3 + 6/cosh(x)^2*D"')
    add("--file", metavar="PATH", help="read the operator from a file; - is standard input")
    _notation(parser)


def _hierarchy(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("n", type=int, metavar="N", help="the order of L")
    parser.add_argument("m", type=int, metavar="M", help="the order of P")
    _computing(parser, formats=True)


def _lax(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("L", type=_text, help='such as "-D^2 + u", or with coefficients in x and t')
    parser.add_argument("P", nargs="?", type=_text, help='such as "-4*D^3 + 6*u*D + 3*u_x"')
    purpose = "in place of P, take the differential part of L^(M/n)"
    parser.add_argument("--order", type=int, metavar="M", help=purpose)
    purpose = "with --order, take only the terms of order at least K"
    parser.add_argument("--projection", type=int, metavar="K", help=purpose)
    purpose = "a spectral parameter: the equation is to hold for all its values"
    parser.add_argument("--spectral", metavar="NAME", help=purpose)
    _notation(parser)
    _computing(parser, formats=True)


def _pair(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("A", type=_text, help='such as "D^2 - 2/x^2"')
    parser.add_argument("B", nargs="?", type=_text, help='such as "D^3 - 3/x^2*D + 3/x^3"')
    _notation(parser)
    _computing(parser, formats=True)


def _darboux(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("L", type=_text, help='such as "D^2"')
    parser.add_argument(
        "seeds", nargs="+", type=_text, metavar="SEED", help='an eigenfunction, such as "cosh(x)"'
    )
    _notation(parser)
    _computing(parser, formats=True)


def _from_curve(parser: argparse.ArgumentParser) -> None:
    purpose = 'polynomials in z, as "z^2" "z^5"; or one equation, as "mu^2 = lambda*(lambda - 1)^2"'
    parser.add_argument("polynomials", nargs="+", type=_text, metavar="CURVE", help=purpose)
    _where(parser)
    _computing(parser, formats=True)


def _where(parser: argparse.ArgumentParser) -> None:
    purpose = 'an algebraic constant, as in "c^2 - c + 1 = 0"; it may be repeated'
    parser.add_argument("--where", action="append", metavar="EQUATION", help=purpose)


def _conjecture(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _LEVEL
    parser.add_argument("family", metavar="FAMILY", help=f"{_FAMILIES}; or a WORKFLOW.toml")
    parser.add_argument("--n", metavar="RANGE", help="the orders, such as 2..5")
    parser.add_argument("--level", metavar="RANGE", help="the levels, such as 1..12 or 4,7,10")
    _many_tasks(parser)


def _verify(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "results",
        nargs="+",
        metavar="RESULT.json",
        help="from any command but hierarchy and conjecture",
    )
    add("--complete", action="store_true", help="also check that no component is missing")
    add("--timeout", type=float, metavar="SECONDS", help="with --complete, a limit for each case")


def _notation(parser: argparse.ArgumentParser) -> None:
    purpose = 'a generator of your own, as in "eta\'^2 = eta^3 + 1"'
    parser.add_argument("--field", metavar="RELATION", help=purpose)
    _where(parser)
    purpose = "the independent variable, if the text does not show it (x)"
    parser.add_argument("--variable", metavar="NAME", help=purpose)
    purpose = "read 6*D/x^2 as algebra systems print it: (6/x^2)*D"
    parser.add_argument("--coefficients-left", action="store_true", help=purpose)


def _cache_folder(parser: argparse.ArgumentParser) -> None:
    purpose = "the cache folder (COMMUTANT_CACHE, else your user cache)"
    parser.add_argument("--cache", metavar="DIR", help=purpose)


def _many_tasks(parser: argparse.ArgumentParser, *, formats: bool = False) -> None:
    add = parser.add_argument
    add("--method", default="auto", help="auto, tuned, or paper: generic hierarchy and all minors")
    add("--solver", default="auto", help="auto, msolve, homotopy, bertini or exponents")
    add("--out", metavar="DIR", help="where reports go (results/; with --json, nowhere)")
    add("--jobs", type=int, metavar="K", help="local worker processes (one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster, such as tcp://host:8786")
    _computing(parser, formats=formats)


def _computing(parser: argparse.ArgumentParser, *, formats: bool) -> None:
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print the result as JSON")
    if formats:
        choices = ("text", "latex", "maple", "sage", "mathematica")
        output.add_argument("--format", default="text", choices=choices, help="how to print")
    _cache_folder(parser)
    parser.add_argument("--no-cache", action="store_true", help="neither read nor write the cache")
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="a limit for each case")
    parser.add_argument("--timings", action="store_true", help="report the seconds of each stage")


def _cache(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=("list", "clean"))
    parser.add_argument(
        "case", nargs="*", metavar="CASE", help="only this one, as in: rational 5 6"
    )
    _cache_folder(parser)


_COMMANDS = (
    (
        "cli.families.run",
        _run,
        "find the operators of a family that have level M, and their centralizers",
    ),
    ("api.compute.centralizer", _centralizer, "the centralizer and spectral curve of one operator"),
    ("api.factors.factor", _factor, "an operator as a product"),
    (
        "api.compute.hierarchy",
        _hierarchy,
        "Wilson's P_M and the Gelfand-Dickey polynomials H_{k,M}",
    ),
    ("api.integrable.lax", _lax, "the evolution equations of the Lax equation L_t = [P, L]"),
    ("api.integrable.pair", _pair, "whether two operators commute, and on what curve"),
    (
        "api.integrable.darboux",
        _darboux,
        "the Darboux transformation of an operator by some seeds",
    ),
    ("api.curves.from_curve", _from_curve, "the operators that have a given spectral curve"),
    ("cli.families.conjecture", _conjecture, "test the paper's conjecture on a grid of cases"),
    ("cli.inspecting.verify", _verify, "check saved results exactly"),
    ("cli.inspecting.cache", _cache, "list or remove what the cache holds"),
    (
        "cli.inspecting.doctor",
        id,
        "show which solvers were found, and install and compile the Julia side",
    ),
)
"""A command has the name of its function. One of the API gets the arguments that it has too."""
