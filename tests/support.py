"""Independent mathematics in SymPy, the places that tests read, and what several share."""

import copy
import functools
import json
import re
import subprocess
import sys
import time
from html import unescape
from pathlib import Path

import psutil
import sympy

from commutant.errors import SolverError
from commutant.reports.html.formulas import Typesetter

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
COMMAND = [sys.executable, "-m", "commutant"]

x = sympy.Symbol("x")


def read(text):
    """A formula of a result, as SymPy itself reads it."""
    return sympy.sympify(text, locals={"alpha": sympy.Symbol("alpha")})


def compose(left, right):
    """Leibniz's rule on lists of coefficients, order 0 first."""
    product = [0] * (len(left) + len(right) - 1)
    for i, a in enumerate(left):
        for j, b in enumerate(right):
            for k in range(i + 1):
                product[i + j - k] += sympy.binomial(i, k) * a * sympy.diff(b, x, k)
    return product


def commutator(left, right):
    return [a - b for a, b in zip(compose(left, right), compose(right, left), strict=True)]


def commute_numerically(left, right):
    """Whether two operators in elementary functions commute, to 30 digits at one point."""
    values = commutator([read(c) for c in left], [read(c) for c in right])
    names = sorted(set().union(*(sympy.S(v).free_symbols for v in values)), key=str)
    point = {name: sympy.Float(1, 60) * (k + 5) / 7 for k, name in enumerate(names)}
    return all(abs(sympy.N(sympy.S(value).xreplace(point), 60)) < 1e-30 for value in values)


def ideal(equations, names):
    basis = sympy.groebner([read(e) for e in equations], *sympy.symbols(names), order="grevlex")
    return sorted(str(p.monic().as_expr()) for p in basis.polys)


def points(result):
    """The rational points of a result, with their orders."""
    return {
        tuple(c.point[name] for name in result.parameters): tuple(c.centralizer.orders)
        for c in result.components
    }


def wait_until(condition, seconds=60):
    """Poll. The limit only keeps a broken test from hanging."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "gave up waiting"
        time.sleep(0.01)
    return value


def start(*words, **options):
    return subprocess.Popen(
        [*COMMAND, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
    )


def fail_after(monkeypatch, module, name, count):
    """The stage gives so many values, and then fails."""
    original, calls = getattr(module, name), iter(range(count))

    @functools.wraps(original)
    def stage(*arguments):
        if next(calls, None) is None:
            raise SolverError("it broke", "the script")
        return original(*arguments)

    monkeypatch.setattr(module, name, stage)


def altered(document, path, value):
    document = place = copy.deepcopy(document)
    *steps, last = path.split("/")
    for step in steps:
        place = place[int(step) if isinstance(place, list) else step]
    place[int(last) if isinstance(place, list) else last] = value
    return document


def bare(markup):
    """The characters, with a fraction as [top bottom] and no spaces."""
    marked = markup.replace("<mfrac>", "[").replace("</mfrac>", "]")
    return re.sub(r"\s", "", unescape(re.sub(r"<[^>]*>", "", marked)))


def says(page, words):
    """Whether the page has these words once all of it is unfolded."""
    math = Typesetter()
    math.shapes = json.loads(re.search(r'id="shapes">(.*?)</script>', page)[1])
    body = page.partition("<main>")[2].partition("</main>")[0]
    body = re.sub(r'<span data-math="(.*?)">', lambda m: math.shown(m[1].split()), body)
    return words.replace(" ", "") in bare(body)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
