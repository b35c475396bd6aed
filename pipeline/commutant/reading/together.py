"""Operators that are given together, and share their variable and their undefined functions."""

import re
from collections.abc import Sequence
from dataclasses import replace

from commutant import limits
from commutant.coefficients.joins import shared_definitions
from commutant.coefficients.occurrences import undefined_function
from commutant.errors import InputError
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.tree import Node
from commutant.reading.inputs import Input, Notation, context_of, evaluated, tree_of
from commutant.reading.roles import Roles
from commutant.reading.trees import Context, OperatorTree

TIME = "t"
_POTENTIAL = re.compile(r"[pqruvwQUVW](?:_?\d+)?")


def read_together(sources: Sequence[object], notation: Notation, *, in_time: bool) -> list[Input]:
    """A bare name is a function if any of them differentiates it, or gives it an argument.

    `in_time`, each function depends on t too. If then no coefficient shows x, the usual letters
    for potentials are functions as well, as the u of D² + u is.
    """
    known = [source for source in sources if isinstance(source, Input)]
    for source in sources:
        notation = notation if isinstance(source, Input) else notation.beside(source)
    context = notation.context()
    for given in known if context.generator is None else ():
        context = replace(
            context, generator=context_of(given.definitions, "x").generator or context.generator
        )
    # The variable and the functions change how a text is read, so a first reading finds them.
    first = [_tree(source, replace(context, functions=frozenset())) for source in sources]
    variable = next((each.variable for each in first if each.variable != "x"), "x")
    if in_time and variable == TIME:
        raise InputError(f"{TIME} is the time here, so the variable needs another name")
    nodes = [node for each in first for node in each.tree.walk()]
    calls = [node for node in nodes if _is_undefined(node)]
    functions = {call.value for call in calls} - {context.generator or ""}
    if in_time and not any(_shows_x(each.tree, functions) for each in first):
        functions |= {n.value for n in nodes if n.kind == "name" and _POTENTIAL.fullmatch(n.value)}
    context = replace(context, variable=variable, functions=frozenset(functions))
    definitions, extension = notation.definitions(variable)
    definitions = shared_definitions([definitions, *(given.definitions for given in known)])
    arguments = {call.value: call.children for call in calls if call.children[1:]}

    def with_arguments(node: Node) -> Node:
        if node.value not in functions or not _is_undefined(node):
            return node
        usual = [node.like("name", name) for name in ("x", TIME)] if in_time else node.children
        given = node.children if node.children[1:] else arguments.get(node.value, usual)
        if in_time and not any(argument.is_name(TIME) for argument in given):
            raise node.place.error(
                f"the time is called {TIME}, as in {node.value}({variable}, {TIME})"
            )
        return node._replace(children=tuple(given))

    trees = (_tree(source, context) for source in sources)
    return [
        evaluated(
            replace(each, tree=each.tree.mapped(with_arguments)),
            definitions,
            extension,
            jets=limits.ORDER,
        )
        for each in trees
    ]


def _is_undefined(node: Node) -> bool:
    """ζ(x) is likelier Weierstrass's. But a bare ζ that has a derivative is just a function."""
    is_call = node.kind == "call" and node.value not in (*FUNCTIONS, "prime")
    was_bare = is_call and node.place.text and node.children[0].place == node.place
    return bool(was_bare or (is_call and undefined_function(node)))


def _tree(source: object, context: Context) -> OperatorTree:
    if not isinstance(source, Input):
        return tree_of(source, context)
    field, functions = source.field, context.functions or frozenset()
    if context.variable not in (None, field.variable):
        raise InputError(
            f"one operator is in {field.variable}, and the other in {context.variable}"
        )
    tree = Roles(field.variable, None).with_functions(source.text.tree(), functions)
    notes = tuple(note for note in source.notes if functions.isdisjoint(re.findall(r"\w+", note)))
    return OperatorTree(tree, field.variable, notes, field.symbols)


def _shows_x(tree: Node, functions: set[str]) -> bool:
    """Whether x stands anywhere but in an undefined function or its derivative."""
    if tree.kind == "call" and tree.value in functions:
        return False
    children = tree.children[:1] if tree.is_call("diff") else tree.children
    return tree.is_name("x") or any(_shows_x(child, functions) for child in children)
