"""Whether a bracket that follows something is a factor, or its argument."""

from collections.abc import Collection, Sequence

from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.names import RESERVED
from commutant.formulas.parser import wrap
from commutant.formulas.tree import AT_X, BRACKET, Node
from commutant.reading.roles import is_function_letter
from commutant.reading.tex import is_tex


class Brackets:
    """The `trees` show which names are functions. The `bare` ones are so with no argument."""

    def __init__(self, trees: Sequence[Node], bare: Collection[str], notes: list[str]) -> None:
        calls = [node for tree in trees for node in tree.walk() if node.kind == "call"]
        primed = {call.children[0].value for call in calls if call.value == "diff"}
        self._called, self._bare = {call.value for call in calls} - FUNCTIONS, bare
        self._functions, self._notes = {*self._called, *bare, *primed} - RESERVED, notes

    def resolved(self, tree: Node) -> Node:
        """The tree in which F²(x) is a call and (y″)(x) is y″, and other brackets are factors."""
        return tree.mapped(lambda node: self._product(node) if node.kind == "product" else node)

    def _product(self, node: Node) -> Node:
        factors = [node.children[0]]
        for factor in node.children[1:]:
            if not factor.is_call(AT_X, BRACKET):
                factors.append(factor)
            elif applied := self._applied(factors[-1], factor):
                factors[-1] = applied
            else:
                factors.append(factor.children[0])
        is_alone = len(factors) == 1 < len(node.children)
        return factors[0] if is_alone else node._replace(children=tuple(factors))

    def _applied(self, before: Node, bracket: Node) -> Node | None:
        """What stands before the bracket, taken at it; None if the two are factors."""
        (inside,) = bracket.children
        if before.kind in ("negative", "inverse"):
            found = self._applied(before.children[0], bracket)
            return found and before._replace(children=(found,))
        base = before.children[0] if before.kind == "power" else before
        is_named = base.kind == "name" and _is_close(base, bracket)
        if bracket.value == AT_X and not is_named and self._lacks_argument(before):
            found = before
        elif base.kind == "name" and not inside.has("D") and self._is_function(base, bracket):
            argument = inside if bracket.value == BRACKET else base.like("name", "x")
            found = base.like("call", base.value, argument)
            found = found if base == before else wrap("power", found, before.children[1])
        else:
            return None
        if bracket.value == BRACKET or inside.kind == "name":
            return found
        if inside.kind != "power":
            raise bracket.place.error("put the primes before the argument, as in y''(x)")
        return wrap("power", found, inside.children[1])

    def _lacks_argument(self, node: Node) -> bool:
        """Whether a function stands in it that has no argument yet: y, y″ or ℘."""
        for part in node.walk():
            is_bare_wp = part.is_call("wp") and part.children[0].place == part.place
            if is_bare_wp or (part.kind == "name" and part.value in self._functions):
                return True
        return node.is_call("diff") and node.children[-1].place == node.place

    def _is_function(self, node: Node, bracket: Node) -> bool:
        """Whether a name is applied to the bracket. Where it only may be, there is a note."""
        (inside,), name, is_close = bracket.children, node.value, _is_close(node, bracket)
        if bracket.value == AT_X and name == "I" and is_close:
            raise node.place.error("I is the imaginary unit, and no function; write I*x if so")
        if bracket.value == AT_X and name == "D":
            self._notes.append("D(x) is read as D composed with x; give a function another name")
        if name in RESERVED:
            return False
        if is_close and name == "K" and inside.value in ("k", "m", "kappa"):
            return True
        if is_close and (bracket.value == AT_X or (name in self._called and inside.kind == "sum")):
            return True
        if is_close and name in self._bare and inside.has("x"):
            raise node.place.error(f"is {name} taken at this bracket? Define {name}(x), or write *")
        is_likely = inside.kind not in ("sum", "power") or (is_close and is_function_letter(name))
        is_integral = name in ("K", "E") and inside.kind == "name"
        if (is_likely and inside.has("x")) or is_integral:
            self._notes.append(
                f"{name}(…) is read as {name} times the bracket; write {name}*(…) if so"
            )
        return False


def _is_close(name: Node, bracket: Node) -> bool:
    """Whether no space or closing bracket stands between them. TeX prints no plain space."""
    text, offset = bracket.place
    between = text[name.place.offset : offset].removesuffix("\\left")
    is_spaced = "\\," in between or (between[-1:].isspace() and not is_tex(text))
    return not is_spaced and between.count(")") <= between.count("(")
