"""The relation of `--field`, as a tree."""

from functools import cache

from msgspec import Struct

from commutant.coefficients.evaluation import order_of
from commutant.errors import InputError
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.names import RESERVED, objection
from commutant.formulas.parser import parse
from commutant.formulas.tree import Node


class Extension(Struct, frozen=True):
    """A generator's name, and the tree of the expression in it and its derivative that vanishes."""

    name: str
    relation: Node


@cache
def read_extension(text: str) -> Extension:
    return extension_of(parse(text))


def extension_of(tree: Node) -> Extension:
    """The generator is the one name that the relation differentiates."""
    derived = [n.children[0] for n in tree.walk() if n.kind == "call" and n.value == "diff"]
    names = {node.value for node in derived}
    if "diff" in names or any(order_of(n) > 1 for n in tree.walk() if n.value == "diff"):
        raise InputError("--field may have only the first derivative in it")
    if len(names) != 1 or not (name := names.pop()).isidentifier():
        raise InputError('--field needs a relation for one generator, as in "eta\'^2 = eta^3 + 1"')
    if name in FUNCTIONS or name in RESERVED or objection(name):
        raise InputError(f'--field cannot call its generator "{name}"; try eta')
    return Extension(name, tree)
