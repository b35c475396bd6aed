"""Reading a saved result, and the verdict on all of it."""

import json
from pathlib import Path
from typing import Any

from commutant import formats, limits
from commutant.coefficients.setting import Setting
from commutant.errors import CheckError, InputError
from commutant.reading.files import read_text
from commutant.verification.centralizer import CentralizerCheck
from commutant.verification.claims import Formulas, Record, claims_about
from commutant.verification.shape import SHAPES, check_shape
from commutant.verification.variety import check_result

_BASIS = "each basis element has its stated order and flag, and commutes with L"
_REST = "no lower order was missed; each relation holds"
_CURVE = "that the polynomials listed for a spectral curve generate its whole ideal"


def read_document(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(read_text(path, limits.RESULT_BYTES))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}") from None
    try:
        kind_of(document)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return dict(document)


def kind_of(document: Any) -> str:
    """The key in SHAPES of a result, once its shape is checked."""
    if not isinstance(document, dict) or "schema" not in document:
        raise InputError("this is not a result of commutant")
    if document["schema"] != formats.RESULT:
        raise InputError(f"this release reads results of schema {formats.RESULT} only")
    if (kind := next((key for key in SHAPES if key in document), None)) is None:
        raise InputError("this is not a result of run, centralizer, hierarchy or conjecture")
    check_shape(document, SHAPES[kind], "result")
    return kind


def verify_document(document: Record, jobs: int = 1) -> str:
    """What was proved and what was not. The first false claim raises a CheckError."""
    kind = kind_of(document)
    if kind == "basis":
        with claims_about("the centralizer"):
            formulas = Formulas(document, Setting.of(document))
            CentralizerCheck(document, formulas).check()
        lines = [f"Proved exactly: {_BASIS}; {_REST}."]
        if not document["complete"]:
            lines.append(f"Not proved: anything about orders above {document['searched_to']}.")
        return "\n".join(lines + [f"Not proved: {_CURVE}."] * bool(document["basis"]))
    if kind not in ("ansatz", "results"):
        raise InputError("only the results of run and centralizer can be verified")
    results = document["results"] if kind == "results" else [document]
    lines = []
    for result in results:
        name = f"{result['family']} ({result['n']}, {result['level']})"
        components = result.get("components")
        if components is None or not all(c.get("centralizer") for c in components):
            raise CheckError(f"{name} is not finished, so it cannot be verified")
        check_result(result, name, jobs)
        warning = "" if result["complete"] else "; the result says that it is incomplete"
        lines.append(f"{name}: every claim holds (components: {len(components)}){warning}.")
    return "\n".join(
        [
            *lines,
            "Proved exactly: each point lies on its component, of the stated dimension; "
            f"the operator is the ansatz there; {_BASIS}; {_REST}.",
            "Not proved: that no component is missing; that the equations describe nothing more "
            "than the component; the lists `excluded`; at rank above 1, anything beyond "
            "`searched_to`.",
        ]
    )
