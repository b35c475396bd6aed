"""TeX to tokens, by TeX's own rules for groups, subscripts and arguments of one token."""

import itertools
import re

from commutant import limits
from commutant.formulas.functions import FUNCTIONS, JACOBI
from commutant.formulas.names import GREEK, SPECIAL_FUNCTIONS
from commutant.formulas.tokens import CLOSERS, Token, partners, top_level
from commutant.formulas.tree import Place
from commutant.reading.dialects import OTHER_NAMES
from commutant.reading.lexer import (
    LETTER,
    SYNONYMS,
    ascii_name,
    derivative_tokens,
    named,
    next_tokens,
)
from commutant.reading.unsupported import CONNECTIVES, PARTIAL

_FRACTIONS = {"frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"}
_UPRIGHT = {"mathrm", "operatorname", "text", "textrm", "mbox", "hbox", "mathop", "textup"}
_FRAMES = {"boxed", "fbox", "ensuremath"}
_DERIVATIVES = {"dv", "pdv", "odv", "od", "pd", "derivative", "diff", "diffp"}
"""Those of the packages physics, derivative, commath and esdiff."""
_DECORATIONS = {
    *["hat", "widehat", "tilde", "widetilde", "bar", "overline", "check", "breve", "vec"],
    *[
        "mathcal",
        "mathscr",
        "mathfrak",
        "mathbf",
        "mathbb",
        "mathsf",
        "boldsymbol",
        "bm",
        "cal",
        "bf",
    ],
}
_LETTERS = {"imath": "I", "dd": "d", "rmd": "d", "rme": "e", "rmi": "I"}
_FONTS = {"mathit", "textit", "mathnormal"}
_SIGNS = {
    **dict.fromkeys(["cdot", "times", "ast"], "*"),
    **dict.fromkeys(["coloneqq", "equiv", "triangleq"], "="),
    **dict.fromkeys(["{", "lbrace"], "("),
    **dict.fromkeys(["}", "rbrace"], ")"),
    "lbrack": "[",
    "rbrack": "]",
    "circ": "∘",
    "prime": "'",
    "div": "/",
    "colon": ":",
    **dict.fromkeys(["mid", "vert"], "|"),
}
_DOTS = {"dot": 1, "ddot": 2, "dddot": 3, "ddddot": 4}
_WORDS = {*FUNCTIONS, *GREEK, *SYNONYMS, *OTHER_NAMES, *CONNECTIVES, "partial"}
_IGNORED = re.compile(
    r"""(?:[\s\u200b\ufeff$&~]+|[%\#][^\n]*|\\[,;:!>\ \n()\[\]]
    |\\(?:m?left|m?right|qty|middle|[bB]igg?[lrm]?)(?![A-Za-z])(?:\s*\.)?
    |\\(?:q?quad|(?:display|text|script)style|nonumber|notag|(?:no)?limits|enspace|thinspace
        |relax|allowbreak|(?:math)?strut|it)(?![A-Za-z])
    |\\(?:label|tag|(?:text)?color|hspace|vspace|[hv]?phantom)\*?\s*\{[^{}]*\}
    |\\(?:begin|end)\s*\{(?:equation|align|aligned|gather|gathered|multline|split|eqnarray
        |displaymath|math|dmath|flalign)\*?\})*""",
    re.VERBOSE,
)
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_BREAK = re.compile(r"\\\\\*?(?:\[[-\d.\s]+[a-z]{2}\])?|\\cr(?![A-Za-z])")
_WORD = re.compile(rf"℘|∂|[{LETTER}][A-Za-z]*")
_WITH_MODULUS = re.compile(r"(?:\^\{?\d+\}?)?\s*(?:\\left)?\([^()]*[,;|]")
_OF_X = re.compile(r"(?:\^\{?\d+\}?)?\s*(?:\\left)?\(?x")
_INDEX = re.compile(r"[0-9₀-₉]*")
_MATRIX = re.compile(r"\s*\{(?:\w*matrix|array|cases)")


def is_tex(text: str) -> bool:
    """Whether it has a command, a dollar sign at its start, or an index in braces."""
    return bool(
        re.search(r"\\(?!\n|\[[A-Za-z]{2,}\])|\A\s*\$|_\{|\^\{\(", re.sub(r"#[^\n]*", "", text))
    )


def tex_tokens(text: str, notes: list[str], *, is_strict: bool = False) -> list[Token]:
    """A command that is not known is a token of the kind "unknown", since a label may have one."""
    tokens = _Reader(text, notes, is_strict).sequence(is_group=False)
    return [*tokens, Token("end", "", "", Place(text, len(text)))]


class _Reader:
    """With a star for a product, the text only borrows from TeX, and keeps its longer names."""

    def __init__(self, text: str, notes: list[str], is_strict: bool) -> None:
        self._text, self._offset, self._depth, self._notes = text, 0, 0, notes
        bare = re.sub(r"\\(?:begin|end)\{\w+\*\}|\\\w+\*|[%#][^\n]*", "", text)
        self._is_strict = "*" not in bare and (is_strict or bool(re.search(r"[\\$]", text)))

    @property
    def _place(self) -> Place:
        return Place(self._text, self._offset)

    def _take(self, pattern: re.Pattern[str] | str) -> str | None:
        match = re.compile(pattern).match(self._text, self._offset)
        self._offset = match.end() if match else self._offset
        return match and match[0]

    def sequence(self, *, is_group: bool) -> list[Token]:
        """The tokens up to the end of the text, or of the group that has just been opened."""
        start, tokens, is_broken = self._place, list[Token](), False
        while True:
            gap = self._gap()
            if self._take(_BREAK):
                is_broken = True
                continue
            if self._offset == len(self._text) and is_group:
                raise start.error("this brace is never closed")
            if self._offset == len(self._text) or (is_group and self._take("}")):
                return _with_fractions(tokens)
            found = self._item(tokens)
            if is_broken and found and tokens and found[0].kind == tokens[-1].kind in "+-*=":
                found = found[1:]  # A sign that is repeated on the next line counts once.
            if found:
                is_call = self._is_strict and found[0].kind in CLOSERS and _is_function(tokens)
                gap = "\n" if is_broken else "" if is_call else gap
                is_product = self._is_strict and found[0].kind in CLOSERS and not is_call
                tokens += [found[0]._replace(gap=gap or " " * is_product), *found[1:]]
                is_broken = False

    def _gap(self) -> str:
        space = self._take(_IGNORED) or ""
        if "quad" in space:
            return "\n"  # What follows, such as the number of an equation, is no further factor.
        return " " * bool(space) if self._is_strict else space.replace("\\\n", " ")

    def _item(self, before: list[Token]) -> list[Token]:
        """The tokens for one group, command, name or sign."""
        place = self._place
        self._depth += 1
        if self._depth > limits.NESTING:
            raise place.error(f"the formula is nested more than {limits.NESTING} deep")
        if self._take(r"\{\}(?=\\?[A-Za-z]+_\{\d)"):
            tokens = [_without_underscore(token) for token in self._item(before)]
        elif self._take(r"\{\s*\\rm(?![A-Za-z])"):
            tokens = self._upright(place)
        elif self._take(r"\{"):
            tokens = self._group(before, place)
        elif self._take(r"\^"):
            tokens = self._superscript(before, place)
        elif before and before[-1].kind in ")]}" and self._take(r"_\s*"):
            tokens = self._derivative_of_bracket(place)
        elif command := self._take(_COMMAND):
            tokens = self._command(command[1:], place)
        elif self._is_strict and (number := self._take(r"[0-9]+(?:\.[0-9]+)?|\.[0-9]+")):
            tokens = [Token("number", number, "", place)]
        elif word := self._word():
            tokens = self._name(word, place)
        else:
            tokens, self._offset = next_tokens(place)
        self._depth -= 1
        return tokens

    def _derivative_of_bracket(self, place: Place) -> list[Token]:
        letters = self._subscript()
        if not re.fullmatch("[xyzt]+", letters):
            raise place.error("a bracket can have only a derivative as its subscript")
        return derivative_tokens(letters, place)

    def _word(self) -> str | None:
        """In TeX each letter is a name, unless the letters spell a word that we know."""
        place = self._place
        if (word := self._take(_WORD)) is None:
            return None
        is_jacobi = word in JACOBI and _WITH_MODULUS.match(self._text, self._offset)
        is_jacobi = is_jacobi or (word in ("sn", "cn", "dn") and _OF_X.match(*self._place))
        is_known = is_jacobi or word in _WORDS or re.fullmatch(r"D[a-z]", word)
        if self._is_strict and len(word) > 1 and not is_known:
            if len(word) > 3 and "x" not in word and not self._text[place.offset - 1].isalpha():
                self._notes.append(
                    rf"{word} is read as a product of letters, as in TeX; "
                    rf"for one constant write \mathit{{{word}}}"
                )
            word = max((f for f in FUNCTIONS if word.startswith(f)), key=len, default=word[0])
            self._offset = place.offset + len(word)
        return ascii_name(word, place)

    def _name(self, stem: str, place: Place) -> list[Token]:
        """A name with its index, which may stand after an exponent, as in a^2_1."""
        if stem not in (*FUNCTIONS, "partial"):
            stem += ascii_name("a" + (self._take(_INDEX) or ""), place)[1:]
        raised: list[Token] = []
        if self._take(r"\s*\^(?=\s*(?:\w|\{[^{}]*\})\s*_)"):
            raised = [Token("^", "^", "", place), *_braced(self._argument(), place)]
        while self._take(r"\s*_\s*"):
            stem += "_" + self._subscript()
        return named(stem, place) + raised

    def _subscript(self) -> str:
        """Any text will do, since a label may have it. `roles` refuses it elsewhere."""
        loose = r"[0-9]+|[A-Za-z]" if self._is_strict else r"[0-9]+|[A-Za-z0-9]*"
        text = self._take(
            rf"\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}}|prime\b|pp?\b|\\[A-Za-z]+|[-+]|{loose}"
        )
        parts = re.sub(r"\\(?:mathrm|rm|text)(?![A-Za-z])|[{}\s]", "", text or "").split(",")
        words = [part[1:] if part[:1] == "\\" and part[1:] in GREEK else part for part in parts]
        return "_".join(word or "?" * (text != "") for word in words)

    def _argument(self) -> list[Token]:
        """A group, or else one character or command."""
        self._take(_IGNORED)
        place = self._place
        if self._take(r"\{"):
            return self.sequence(is_group=True)
        if character := self._take(rf"[0-9{LETTER}]"):
            word = ascii_name(character, place)
            return [Token("number", word, "", place)] if word.isdecimal() else named(word, place)
        if self._offset == len(self._text):
            raise place.error("the text ends where an argument should be")
        return self._item([])

    def _superscript(self, before: list[Token], place: Place) -> list[Token]:
        caret = Token("^", "^", "", place)
        if order := self._take(r"\s*\{\s*(?:\\left)?\(\s*[0-9]{1,2}\s*(?:\\right)?\)\s*\}"):
            count = int(re.sub(r"\D", "", order))
            is_function = (
                before
                and before[-1].kind == "name"
                and before[-1].value not in ("x", "D", "partial")
            )
            return [caret.like("'")] * count if is_function else [caret, caret.like(str(count))]
        if self._is_strict and (digits := self._take(r"\s*[0-9]{2,}")):
            self._notes.append(
                f"^{digits} is read as ^{{{digits}}}; TeX would raise one digit only"
            )
            return [caret, caret.like(digits.strip())]
        if not re.compile(r"\s*[{\\]").match(self._text, self._offset):
            return [caret]
        tokens = self._argument()
        primes = len(list(itertools.takewhile(lambda token: token.kind == "'", tokens)))
        return tokens[:primes] + (
            [caret, *_braced(tokens[primes:], place)] if tokens[primes:] or not primes else []
        )

    def _group(self, before: list[Token], place: Place) -> list[Token]:
        """TeX prints no braces, so they are brackets only where the text needs some."""
        tokens = self.sequence(is_group=True)
        if [token.kind for token in tokens] == ["name"] and self._place.starts(r"\s*_"):
            return self._name(tokens[0].value, tokens[0].place)
        is_unit = len(tokens) <= 1 or partners(tokens).get(0) == len(tokens) - 1
        if is_unit or (tokens[0].kind == "frac" and len(list(top_level(tokens))) == 5):
            return tokens
        is_argument = _is_function(before) or (before and before[-1].kind == "/")
        if not self._is_strict or is_argument:
            return _braced(tokens, place)
        outer = [tokens[index] for index in top_level(tokens)]
        if re.compile(r"\s*\^").match(self._text, self._offset):
            if tokens[0].kind != "name" or any(token.kind in "+-" for token in outer):
                raise place.error("TeX would raise only the end of this group; use brackets")
            return _braced(tokens, place) if tokens[0].value in FUNCTIONS else tokens
        is_apart = (not before or before[-1].kind in "+=(") and re.compile(
            r"[\s$]*(?:[-+=).,;}]|\Z)"
        ).match(self._text, self._offset)
        if not is_apart and any(token.kind in "+-" for token in outer[1:]):
            self._notes.append(
                "braces around a sum are not brackets in TeX; for those write ( and )"
            )
        return tokens

    def _upright(self, place: Place, *, is_italic: bool = False) -> list[Token]:
        """The rest of a group that holds one word, which is never taken letter by letter."""
        if self._take(rf"\s*[,;.](?=\s*(?:{'|'.join(CONNECTIVES)})\b)"):
            return [Token(",", ",", "", place), *self._upright(place)]
        word = self._take(r"(?:\s|\{?\\rm|\\mathrm\{|\\,)*(?:[A-Za-z0-9]|\\_)*[\s.,]*")
        opened = (word or "").count("{") + 1
        if not self._take(rf"(?:(?:\s|\\,)*\}}){{{opened}}}"):
            raise place.error("only a name can be set in another font")
        name = re.sub(r"\\(?:math)?rm|\\,|[^\w]", "", word or "")
        if name[:1].isdecimal():
            raise place.error("only a name can be set in another font")
        if is_italic:
            return self._name(name, place) if name else []
        if (
            len(name) > 1
            and name not in _WORDS
            and name not in ("const", *JACOBI)
            and not re.fullmatch("d[a-z]", name)
        ):
            return [Token("unknown", f"for the word {name}", "", place)]
        return self._name({"i": "I"}.get(name, name), place) if name else []

    def _command(self, name: str, place: Place) -> list[Token]:
        token = Token("name", name, "", place)
        if name in _FRACTIONS:
            return _fraction(self._argument(), self._argument(), place)
        if name == "sqrt":
            return self._root(token)
        if name in _UPRIGHT | _FONTS and self._take(r"\*?\s*\{"):
            return self._upright(place, is_italic=name in _FONTS)
        if name in _UPRIGHT | _FONTS | _FRAMES:
            return self._argument()
        if name in _DECORATIONS:
            return self._decorated(token)
        if name in _DERIVATIVES:
            return self._derivative(token)
        if name in ("sum", "prod"):
            return self._range(token.like("∑" if name == "sum" else "∏"))
        if name in _DOTS:
            return self._dotted(token)
        return self._symbol(token)

    def _symbol(self, token: Token) -> list[Token]:
        """A command that takes no argument."""
        name, place = token.value, token.place
        if name == "over":
            return [token._replace(kind="over")]
        if name in _SIGNS:
            return [token._replace(kind=_SIGNS[name], value="\\" + name)]
        if name == "begin" and _MATRIX.match(self._text, self._offset):
            raise place.error("this is a matrix or a system; only scalar operators are supported")
        if name in _WORDS or name in _LETTERS or name in JACOBI:
            short = OTHER_NAMES.get(name, name)
            return self._name(_LETTERS.get(name, short if short in FUNCTIONS else name), place)
        return [token._replace(kind="unknown", value="\\" + name)]

    def _root(self, token: Token) -> list[Token]:
        degree = self._take(r"\s*\[\s*[0-9]+\s*\]")
        radicand = _braced(self._argument(), token.place)
        if not degree:
            return [token, *radicand]
        exponent = ["^", "(", "1", "/", re.sub(r"\D", "", degree), ")"]
        return _braced([*radicand, *map(token.like, exponent)], token.place)

    def _decorated(self, token: Token) -> list[Token]:
        letter = self._argument()
        if [part.kind for part in letter] != ["name"]:
            return self._symbol(token)
        return self._name(f"\\{token.value} {letter[0].value}", token.place)

    def _dotted(self, token: Token) -> list[Token]:
        function = self._argument()
        if [part.kind for part in function] != ["name"]:
            raise token.place.error("a dot can stand only over a name")
        return [*function, *[Token("'", "dot", "", token.place)] * _DOTS[token.value]]

    def _derivative(self, token: Token) -> list[Token]:
        r"""\dv[2]{y}{x} and \dv[2]{x}, as the fractions that they print."""
        order = self._take(r"\*?\s*\[\s*(?:order\s*=\s*)?[0-9]+\s*\]") or self._take(r"\*") or ""
        power = [token.like("^"), token.like(re.sub(r"\D", "", order) or "1")]
        function, variable = list[Token](), self._argument()
        if self._place.starts(r"\s*\{"):
            function, variable = variable, self._argument()
        if [part.kind for part in variable] != ["name"] or self._place.starts(r"\{\w\}"):
            raise token.place.error(PARTIAL)
        d = token.like("d")
        return _fraction([d, *power, *function], [d, *variable, *power], token.place)

    def _range(self, sign: Token) -> list[Token]:
        """The sign of a sum or a product, its index, and the two bounds."""
        scripts: dict[str, list[Token]] = {}
        while self._take(_IGNORED) is not None and (script := self._take(r"[_^]")):
            scripts[script] = self._argument()
        below = scripts.get("_", [])
        if [token.kind for token in below[:2]] != ["name", "="] or "^" not in scripts:
            raise sign.place.error(r"a sum or a product needs its range, as in \sum_{j=1}^{3}")
        parts = (below[:1], below[2:], scripts["^"])
        return [sign, *(token for part in parts for token in _braced(part, sign.place))]


def _with_fractions(tokens: list[Token]) -> list[Token]:
    r"""An \over divides its group, or the brackets that it stands in."""
    strokes = [index for index, token in enumerate(tokens) if token.kind == "over"]
    if len(strokes) > limits.NESTING:
        raise tokens[strokes[-1]].place.error(r"a group may have only one \over")
    for _ in strokes:
        stroke = next(index for index, token in enumerate(tokens) if token.kind == "over")
        around = [pair for pair in partners(tokens).items() if pair[0] < stroke < pair[1]]
        opener, closer = max(around, default=(-1, len(tokens)))
        place, below = tokens[stroke].place, tokens[stroke + 1 : closer]
        if any(below[index].kind == "over" for index in top_level(below)):
            raise place.error(r"a group may have only one \over")
        fraction = _fraction(tokens[opener + 1 : stroke], below, place)
        tokens = [*tokens[: opener + 1], *fraction, *tokens[closer:]]
    return tokens


def _is_function(before: list[Token]) -> bool:
    """Whether the tokens end in a function, with its primes and its exponent."""
    shape = " ".join(token.kind for token in before[-16:])
    if (
        match := re.search(r"name(?: ')*( \^(?: -)? number| \^ \{(?: -)? number \})?$", shape)
    ) is None:
        return False
    name = before[-1 - match[0].count(" ")].value
    if name in FUNCTIONS or name in OTHER_NAMES:
        return True
    is_word = name.isalpha() and len(name) > 2 and name not in _WORDS
    return not match[1] and (is_word or name in SPECIAL_FUNCTIONS)


def _braced(tokens: list[Token], place: Place) -> list[Token]:
    return [Token("{", "{", "", place), *tokens, Token("}", "}", "", place)]


def _fraction(above: list[Token], below: list[Token], place: Place) -> list[Token]:
    return [Token("frac", "frac", "", place), *_braced(above, place), *_braced(below, place)]


def _without_underscore(token: Token) -> Token:
    """We print a2 as {}a_{2}, which looks like a_{2} and still reads back as a2."""
    return token._replace(value=token.value.replace("_", "", 1).replace("lambda", "lamda"))
