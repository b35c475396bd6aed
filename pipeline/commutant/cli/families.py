"""The commands run and conjecture. Each returns its exit status."""

import os
import re
import sys
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from commutant import formats
from commutant.api import families, requests
from commutant.api.cases import cases_of, last_stage, outcomes, pipelines, save_all_points
from commutant.api.requests import RunOptions, SweepOptions
from commutant.api.results import Sweep
from commutant.cli.arguments import cores
from commutant.cli.computing import execution_of, notation_of, text_of
from commutant.cli.output import RunOutput
from commutant.cli.progress import Progress
from commutant.errors import CommutantError, InputError, StorageError
from commutant.reading.inputs import Notation, read_operator
from commutant.records.documents import json_pieces, to_json
from commutant.records.families import DryRun
from commutant.reports.terminal import table
from commutant.results import claims
from commutant.results.sweeps import without_rows
from commutant.varieties.families import FAMILIES
from commutant.workflow.cases import Case, family_name
from commutant.workflow.pipeline import Pipeline
from commutant.workflow.storage import user_folder
from commutant.workflow.validation import whole_numbers
from commutant.workflow.workflow_files import read_workflow


def run(arguments: Namespace) -> int:
    is_workflow = _is_workflow(arguments)
    read = (
        partial(read_workflow, Path(arguments.family))
        if is_workflow
        else partial(_cases, arguments)
    )
    is_typed = is_workflow or arguments.ansatz is not None
    is_workflow |= any(
        not str(n or 0).strip().isdecimal() for n in (arguments.n, arguments.m, arguments.level)
    )
    with Progress(arguments.timings) as progress:
        options: RunOptions = {
            **_sweep_options(arguments, progress),
            "curve": arguments.curve,
            "spectrum": arguments.spectrum,
            "until": arguments.until,
            "force": arguments.force,
        }
        cases = pipelines(read, options, is_typed=is_typed)
        if arguments.dry_run:
            return _dry_run(cases, options, arguments.json)
        language = "json" if arguments.json else arguments.format
        has_points = bool(options["out"]) and (is_workflow or arguments.until != "report")
        output = RunOutput(language, len(cases), is_workflow, has_points=has_points)
        errors = list[CommutantError]()
        is_shown = not arguments.json
        for index, case, error in outcomes(cases, options, output.prepared, is_shown=is_shown):
            output.cases[index] = case
            if error is not None and case.has_nothing and not is_workflow:
                if arguments.json:
                    output.finish()
                raise error
            if error is not None:
                errors.append(error)
                progress.warn(str(error))
            elif case.is_incomplete:
                progress.warn(f"{cases[index].case} is incomplete: {claims.MISSING}; try msolve")
            output.show_ready(progress)
        points = None
        try:
            points = save_all_points(output.point_sets(), options) if has_points else None
        except StorageError as error:
            errors.append(error)
            progress.warn(str(error))
    output.finish()
    if not arguments.json:
        has_reports = len(errors) < len(cases) and arguments.until != "hierarchy"
        files = Path(options["out"] or "") / ("" if is_workflow else f"{cases[0].case.stem}*")
        _name_files(files if has_reports else None, points)
    return 1 if errors else 0


def _name_files(reports: Path | None, points: Path | None) -> None:
    if reports:
        print(f"\nReports: {reports}", file=sys.stderr)
    if points:
        print(f"All points: {points}", file=sys.stderr)


def _is_workflow(arguments: Namespace) -> bool:
    name = arguments.family
    if name is None or name.lower() in FAMILIES or arguments.n is not None:
        return False
    if not (name.lower().endswith(".toml") or os.path.exists(name)):
        return False
    if arguments.ansatz or notation_of(arguments) != Notation() or arguments.level is not None:
        raise InputError("a workflow file gives its own ansatz, field and level")
    return True


def _cases(arguments: Namespace) -> list[Case]:
    if arguments.m is not None and arguments.level is not None:
        raise InputError("the level is given twice")
    level, notation = (
        arguments.level if arguments.m is None else arguments.m,
        notation_of(arguments),
    )
    given = None
    if arguments.ansatz is None:
        if arguments.family is not None:
            family_name(arguments.family)
        if None in (arguments.family, arguments.n, level):
            raise InputError("give FAMILY N M, a WORKFLOW.toml, or --ansatz OPERATOR --level M")
    else:
        given = read_operator(arguments.ansatz, notation, ansatz=True)
    orders, levels = _numbers("n", arguments.n), _numbers("the level", level)
    return cases_of(arguments.family, orders, levels, given, notation)


def _numbers(what: str, text: str | None) -> list[object]:
    if text is not None and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", text):
        return [int(text)]
    return [None] if text is None else [*whole_numbers(what, text)]


def _dry_run(planned: Sequence[Pipeline], options: RunOptions, as_json: bool) -> int:
    from commutant.workflow.dry_run import explain

    until, execution = last_stage(options), requests.options_from(options)
    steps = tuple(step for pipeline in planned for step in explain(pipeline, until, execution))
    if as_json:
        print(to_json(DryRun(formats.RESULT, steps)), end="")
        return 0
    rows = [[step.case, step.stage, _action(step.to_run), step.reason] for step in steps]
    print(table(("Case", "Stage", "Action", "Why"), rows))
    return 0


def _action(count: int | None) -> str:
    return {None: "run", 0: "skip", 1: "run"}.get(count, f"run {count} tasks")


def conjecture(arguments: Namespace) -> int:
    try:
        with Progress(arguments.timings) as progress:
            options = _sweep_options(arguments, progress)
            sweep = families.conjecture(arguments.family, arguments.n, arguments.level, **options)
            text = json_pieces(sweep._record) if arguments.json else [text_of(sweep, arguments)]
    except StorageError as error:  # An answer whose files cannot be written is still printed.
        if isinstance(error.result, Sweep):
            print(text_of(error.result, arguments), end="")
        raise
    sys.stdout.writelines(text)
    if not arguments.json:
        rows = without_rows(sweep._record)
        print(
            f"\nPoint sets and the page: {options['out']}{rows and f' ({rows})'}", file=sys.stderr
        )
    return 1 if any(case.error for case in sweep._record.cases) else 0


def _sweep_options(arguments: Namespace, progress: Progress) -> SweepOptions:
    default = None if arguments.json else "results"
    return {
        **execution_of(arguments, progress),
        "method": arguments.method,
        "solver": arguments.solver,
        "out": user_folder(arguments.out) if arguments.out else default,
        "jobs": cores() if arguments.jobs is None else arguments.jobs,
        "scheduler": arguments.scheduler,
    }
