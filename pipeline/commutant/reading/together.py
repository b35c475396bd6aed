"""The texts of one problem, read as one document in which each name has one role."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from commutant import limits
from commutant.coefficients.joins import shared_definitions
from commutant.coefficients.occurrences import undefined_function
from commutant.errors import InputError
from commutant.formulas.definitions import Definitions
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.tree import Node
from commutant.reading import doubts, seeds
from commutant.reading.inputs import (
    Input,
    Notation,
    context_of,
    evaluated,
    parsed,
    text_of,
    within_the_stack,
)
from commutant.reading.operands import operands_of
from commutant.reading.roles import Roles
from commutant.reading.trees import Context, OperatorTree, Parsed, Shared, operator_of, typed
from commutant.reading.variable import USUAL, shared_variable

TIME = "t"
_POTENTIAL = re.compile(r"[pqruvwQUVW](?:_?\d+)?")
_WEIGHTS = ("m", "rho")
"""The potentials that stand beside a spectral parameter, as in Camassa and Holm's equation."""
Arguments = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Problem:
    """The `sources` hold `count` operators. `in_time`, each function depends on t too."""

    sources: Sequence[object]
    count: int
    seeds: Sequence[object] = ()
    in_time: bool = False
    spectral: str | None = None


class Document(NamedTuple):
    operators: list[Input]
    seeds: list[seeds.Seed]
    spectral: str | None
    """In ψ_t = Pψ, λ is the spectral parameter without being named."""


@within_the_stack()
def read_together(problem: Problem, notation: Notation) -> Document:
    """A bare name is a function if any text differentiates it, or gives it an argument."""
    known = [source for source in problem.sources if isinstance(source, Input)]
    for source in problem.sources:
        notation = notation if isinstance(source, Input) else notation.beside(source)
    context = replace(notation.context(), in_time=problem.in_time)
    generators = (context_of(given.definitions, "x").generator for given in known)
    context = replace(context, generator=context.generator or next(filter(None, generators), None))
    every, variable, notes = _parsed(problem, context, known)
    new = [each for each in every if isinstance(each, Parsed)]
    if problem.in_time and every[0] in new and new[0].is_evolution:
        raise InputError("the first operator is L, so the equation in time comes second")
    spectral = problem.spectral
    if any(each.is_evolution for each in new) and any(each.tree.has("lamda") for each in new):
        spectral = spectral or "lamda"
    trees = _trees(every, problem.count, replace(context, variable=variable), spectral)
    trees[0] = replace(trees[0], notes=(*notes, *trees[0].notes))

    definitions, extension = notation.definitions(variable)
    definitions = shared_definitions([definitions, *(given.definitions for given in known)])
    operators = [
        evaluated(tree, definitions, extension, jets=limits.ORDER)
        for tree in trees[: problem.count]
    ]
    functions = _arguments([trees[0].tree]).keys()
    found = [
        seeds.seed_of(
            given, tree, operators[0].definitions, functions, _alone(given, variable, context)
        )
        for given, tree in zip(problem.seeds, trees[problem.count :], strict=True)
    ]
    return Document(operators, found, spectral)


def _parsed(
    problem: Problem, context: Context, known: Sequence[Input]
) -> tuple[list[Parsed | Input], str, list[str]]:
    """The operators, then the seeds; their one variable; and the doubt about it."""
    sources = [*problem.sources, *map(seeds.source_of, problem.seeds)]
    texts = {i: text for i, s in enumerate(sources) if (text := text_of(s)) is not None}
    objects = {i: s for i, s in enumerate(sources) if i not in texts and not isinstance(s, Input)}
    if len(problem.sources) < problem.count and not isinstance(sources[0], str):
        raise InputError("two operators are needed")
    first = [parsed(source, context) for source in objects.values()]
    shown = {given.field.variable for given in known} | {
        p.roles.variable for p in first if p.is_sure
    }
    shown |= set(filter(None, [context.variable]))
    if len(shown) > 1:
        raise InputError("one operator is in {}, and the other in {}".format(*sorted(shown)))
    likely = [{each.roles.variable} for each in first if each.tree.has("x")]
    choose = partial(_chosen, likely=likely, never={TIME} if problem.in_time else set())
    context = replace(context, variable=next(iter(shown), None), choose=choose)

    counts = {0: 1 + problem.count - len(problem.sources)}
    listed = [(text, counts.get(i, 1)) for i, text in texts.items()]
    found = typed(listed, context, sum(i >= len(problem.sources) for i in texts)) if texts else []
    variable = found[0].roles.variable if found else context.variable or choose([])
    if problem.in_time and variable == TIME:
        raise InputError(f"{TIME} is the time here, so the variable needs another name")
    is_sure = bool(shown) or any(each.is_sure for each in found)
    is_potential = problem.in_time and _POTENTIAL.fullmatch(variable)
    notes = [doubts.guessed(variable)] * (
        not is_sure and bool(is_potential or variable not in USUAL)
    )

    every, rest = list[Parsed | Input](), iter(found)
    for index, source in enumerate(sources):
        if index in texts:
            every += [next(rest) for _ in range(counts.get(index, 1))]
        else:
            is_read = isinstance(source, Input)
            every.append(source if is_read else parsed(source, replace(context, variable=variable)))  # type: ignore[arg-type]
    return every, variable, notes


def _chosen(arguments: Sequence[set[str]], likely: list[set[str]], never: set[str]) -> str:
    """The name that all functions depend on, or else the one usual name that some do."""
    arguments = [names - never for names in (*arguments, *likely) if names - never]
    if {"x"} in likely or (variable := shared_variable(arguments)) != "x":
        return "x" if {"x"} in likely else variable
    usual = set(USUAL).intersection(set[str]().union(*arguments))
    return usual.pop() if len(usual) == 1 else "x"


def _trees(
    every: Sequence[Parsed | Input], count: int, context: Context, spectral: str | None
) -> list[OperatorTree]:
    """The operands first, since they are no coefficients; then the functions."""
    known = [each.text.tree() for each in every if isinstance(each, Input)]
    given = {i: each for i, each in enumerate(every) if isinstance(each, Parsed)}
    taken = {node.value for tree in known for node in tree.walk()}
    has_order = any(each.operator.order > 0 for each in every if isinstance(each, Input))
    operators = [each for i, each in given.items() if i < count]
    found = operands_of(operators, taken, has_order=has_order, is_arithmetic=False)
    operands = dict(zip(given, found, strict=False))

    functions, nodes = set(_arguments(known)), [node for tree in known for node in tree.walk()]
    for index, each in given.items():
        own = {*each.roles.differentiated(each.tree), *_arguments([each.tree])}
        functions |= own - {operands.get(index), context.generator, *FUNCTIONS}
        nodes += [node for node in each.tree.walk() if node.value != operands.get(index)]
    trees = [*known, *(each.tree for each in given.values())]
    if context.in_time and not any(_shows_x(t, {*functions, *filter(None, found)}) for t in trees):
        names = {node.value for node in nodes if node.kind == "name"} - {spectral}
        functions |= {n for n in names if _POTENTIAL.fullmatch(n) or (spectral and n in _WEIGHTS)}

    variable = context.variable or "x"
    shared = Shared(
        functions, f"{variable}, {TIME}" if context.in_time else variable, True, spectral
    )
    read = [
        _read(each, operands.get(i), context, shared)
        if isinstance(each, Parsed)
        else _again(each, functions)
        for i, each in enumerate(every)
    ]
    arguments = _arguments(each.tree for each in read)
    return [_with_arguments(each, functions, arguments, in_time=context.in_time) for each in read]


def _read(given: Parsed, operand: str | None, context: Context, shared: Shared) -> OperatorTree:
    """The variable is the whole document's. Its answer can have conditions, so pi is π."""

    def without_time(node: Node) -> Node:
        is_timed = node.value == operand and {c.value for c in node.children} == {"x", TIME}
        return node._replace(children=(node.like("name", "x"),)) if is_timed else node

    sides = [side.mapped(without_time) for side in given.sides] if context.in_time else given.sides
    is_typed = any(node.is_name("pi") and node.place.text for node in given.tree.walk())
    numbers = ("pi",) if is_typed and shared.drops_eigenvalue else given.numbers
    given = replace(given, sides=sides, is_sure=True, numbers=numbers)
    return operator_of(given, operand, context, shared)


def _again(given: Input, functions: Collection[str]) -> OperatorTree:
    """An operator that was read before, in which a constant may now be a function."""
    field = given.field
    tree = Roles(field.variable, None).with_functions(given.text.tree(), functions)
    notes = (note for note in given.notes if set(functions).isdisjoint(re.findall(r"\w+", note)))
    return OperatorTree(tree, field.variable, tuple(notes), field.symbols)


def _arguments(trees: Iterable[Node]) -> dict[str, tuple[str, ...]]:
    """The undefined functions, each with the most arguments that it has anywhere."""
    calls = (node for tree in trees for node in tree.walk() if _is_undefined(node))
    ordered = sorted(calls, key=lambda call: len(call.children))
    return {call.value: tuple(child.value for child in call.children) for call in ordered}


def _with_arguments(
    read: OperatorTree, functions: Collection[str], arguments: Arguments, *, in_time: bool
) -> OperatorTree:
    def completed(node: Node) -> Node:
        if node.value not in functions or not _is_undefined(node):
            return node
        names = arguments[node.value]
        names = ("x", TIME) if in_time and not names[1:] else names
        given = node.children if node.children[1:] else [node.like("name", n) for n in names]
        if in_time and not any(argument.is_name(TIME) for argument in given):
            raise node.place.error(
                f"the time is called {TIME}, as in {node.value}({read.variable}, {TIME})"
            )
        return node._replace(children=tuple(given))

    return replace(read, tree=read.tree.mapped(completed))


def _is_undefined(node: Node) -> bool:
    """ζ(x) is likelier Weierstrass's. But a bare ζ that has a derivative is just a function."""
    is_call = node.kind == "call" and node.value not in (*FUNCTIONS, "prime")
    was_bare = is_call and node.place.text and node.children[0].place == node.place
    return bool(was_bare or (is_call and undefined_function(node)))


def _shows_x(tree: Node, functions: set[str]) -> bool:
    """Whether x stands anywhere but in an undefined function or its derivative."""
    if tree.kind == "call" and tree.value in functions:
        return False
    children = tree.children[:1] if tree.is_call("diff") else tree.children
    return tree.is_name("x") or any(_shows_x(child, functions) for child in children)


# Beside an operator that was read before


class Beside(NamedTuple):
    """The roles of an operator's names: each function with its arguments, and the constants."""

    definitions: Definitions
    variable: str
    functions: tuple[tuple[str, tuple[str, ...]], ...] = ()
    constants: frozenset[str] = frozenset()

    @classmethod
    def of(cls, given: Input) -> "Beside":
        field, names = given.field, given.operator.symbol.names()
        jets = (field.tower.generators[name] for name in names & field.tower.jets.keys())
        functions = sorted({(jet.function, jet.arguments) for jet in jets})
        constants = frozenset(names.intersection(field.constants))
        return cls(given.definitions, field.variable, tuple(functions), constants)


@within_the_stack()
def read_beside(source: object, beside: Beside) -> Input:
    """An operand in arithmetic. An object without D is a function, never an equation."""
    if not isinstance(source, str):
        from commutant.reading.symbolic import has_derivation

        source = source if has_derivation(source) else [source]
    return evaluated(_tree_beside(source, beside), beside.definitions, jets=limits.ORDER)


def seed_beside(source: object, beside: Beside) -> seeds.Seed:
    with seeds.named(source):
        tree = _tree_beside(seeds.source_of(source), beside, is_seed=True)
    return seeds.seed_of(source, tree, beside.definitions, dict(beside.functions).keys(), tree.tree)


def _tree_beside(source: object, beside: Beside, *, is_seed: bool = False) -> OperatorTree:
    context = context_of(beside.definitions, beside.variable)
    given, arguments = parsed(source, context), dict(beside.functions)
    taken, operand = {*arguments, *beside.constants}, None
    if not is_seed:
        (operand,) = operands_of([given], taken, has_order=True, is_arithmetic=True)
    own = given.roles.differentiated(given.tree, subscripts=is_seed)
    functions = {*arguments, *own - beside.constants} - {operand, context.generator, *FUNCTIONS}
    read = _read(given, operand, context, Shared(functions, beside.variable, is_seed))
    return _with_arguments(read, functions, _arguments([read.tree]) | arguments, in_time=False)


def _alone(seed: object, variable: str, context: Context) -> Node | None:
    """What a seed is without the other texts, if it is anything."""
    try:
        given = parsed(seeds.source_of(seed), replace(context, variable=variable))
    except InputError:
        return None
    return given.tree
