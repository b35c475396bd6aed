"""Which name, if any, the operators of one problem are applied to."""

from collections.abc import Collection, Sequence

from commutant.formulas.tree import Node
from commutant.reading.equations import is_usual, likeliest, linear_names, unknown_of
from commutant.reading.trees import Parsed


def operands_of(
    several: Sequence[Parsed], taken: Collection[str], *, has_order: bool, is_arithmetic: bool
) -> list[str | None]:
    """A name is the operand of a formula that is linear in it, if something speaks for that.

    A label or an equation does; or its being y, ψ or φ; or no operator's having a D, unless one
    that was read before `has_order`. Its being a coefficient elsewhere, or `taken`, speaks against.
    """
    texts = [_Text(each) for each in several]
    coefficients = {*taken, *(name for text in texts for name in text.names - text.linear)}
    needs_one = not (has_order or any(text.tree.has("D") for text in texts))
    found = [text.shown(coefficients, needs_one=needs_one) for text in texts]
    found = [
        name or likeliest(text.linear.intersection(found) - coefficients)
        for text, name in zip(texts, found, strict=True)
    ]
    for index, (text, name) in enumerate(zip(texts, found, strict=True)):
        notes = text.parsed.roles.notes
        if name in coefficients:
            notes.append(f"{name} is the operand in one text, and stands in a coefficient too")
        elif name is None and (doubtful := text.doubtful(coefficients)):
            found[index] = doubtful if is_arithmetic else None
            notes.append(
                f"{doubtful} is read as the operand; for a function, write (…)*D^0"
                if is_arithmetic
                else f"{doubtful} is read as a function; for the operand, write L[{doubtful}] = …"
            )
    return found


class _Text:
    def __init__(self, parsed: Parsed) -> None:
        self.parsed, roles = parsed, parsed.roles
        self.tree = roles.with_functions(parsed.tree, roles.differentiated(parsed.tree), trial=True)
        nodes = list(self.tree.walk())
        self.names = {node.value for node in nodes if node.kind in ("name", "call")}
        self.linear = set() if parsed.is_listed else linear_names(self.tree) - {roles.generator}
        derived = {node.children[0].value for node in nodes if node.is_call("diff")}
        inside = (n for node in nodes if node.is_call("diff") for n in node.children[0].walk())
        derived |= {node.value for node in inside}
        self._acted = self.linear if self.tree.has("D") else self.linear & derived
        self._functions = derived | {node.value for node in nodes if node.kind == "call"}
        self._has_terms = any(map(self._is_sum, nodes))

    def _is_sum(self, node: Node) -> bool:
        return node.kind == "sum" and (node.has("D") or bool(linear_names(node) & self.linear))

    def shown(self, coefficients: set[str], *, needs_one: bool) -> str | None:
        """The operand that this text shows by itself."""
        parsed = self.parsed
        labelled = self.linear.intersection(parsed.operands)
        if parsed.unknown or len(parsed.sides) > 1:
            return (
                parsed.unknown
                or likeliest(labelled or self._acted)
                or unknown_of(self.tree, parsed.roles.generator, (), is_equation=True)
            )
        usual = set(filter(is_usual, self._acted))
        if not self._has_terms:
            labelled, usual = labelled - (coefficients - self._acted), usual - coefficients
        return likeliest(labelled or usual or (self._acted - coefficients if needs_one else ()))

    def doubtful(self, coefficients: set[str]) -> str | None:
        """A function that could as well be the operand."""
        names = (self._acted & self._functions) - coefficients
        return likeliest(names) if self._has_terms else None
