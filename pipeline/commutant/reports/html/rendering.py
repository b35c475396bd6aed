"""Filling a template. Everything but our own markup is escaped."""

import base64
import hashlib
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from commutant.reports.html.formulas import Typesetter
from commutant.results import answers, asked, claims, decisions, sweeps
from commutant.results.census import census
from commutant.writing import prose

_PACKAGE = "commutant.reports.html"


def render(template: str, **context: object) -> str:
    return _environment().get_template(template).render(math=Typesetter(), **context) + "\n"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(_PACKAGE),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    style, script = (
        Markup((files(_PACKAGE) / "templates" / name).read_text(encoding="utf-8"))
        for name in ("page.css", "page.js")
    )
    # The page's security policy lets the browser run this script and no other.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    environment.globals.update(style=style, script=script, script_digest=digest)
    environment.globals.update(census=census, claims=claims, counted=prose.counted, prose=prose)
    environment.globals.update(answers=answers, asked=asked, sweeps=sweeps, decisions=decisions)
    environment.tests["note"] = lambda sentence: isinstance(sentence, prose.Note)
    return environment
