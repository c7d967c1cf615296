"""Makes the grammar's terminals from C++ tokens. What a token is depends on what the parser can take next."""

from collections.abc import Container, Mapping, Sequence

from skillset_ls.languages.tdl.syntax.brackets import CLOSERS, OPENERS
from skillset_ls.languages.tdl.syntax.calls import calls_in
from skillset_ls.languages.tdl.syntax.keywords import (
    CONSTRAINTS,
    CONTROL,
    FORBIDDEN,
    LEADS,
    OPERATORS,
    RESERVED,
    SETTINGS,
    TAGS,
    TYPES,
    keyword_of,
    parts_of,
)
from skillset_ls.languages.tdl.syntax.tree import Node, Token
from skillset_ls.syntax.tables import END

_STATEMENTS = frozenset({"spawn", "with", "success", "postpone", "fail", "tdl_bind"})
_ENDS_EXPRESSION = CONSTRAINTS | {"after", "with", "spawn"}
_OPERANDS = ("word", "number")
_ENDS_OPERAND = (*_OPERANDS, "string", ")", "]", "++", "--")
_MEMBERS = (".", "->", "::")


class Scanner:
    def __init__(self, tokens: Sequence[Token], partners: Mapping[int, int]) -> None:
        self.tokens = tokens
        self.index = 0
        self._partners = partners
        self._second_half: Node | None = None

    def read(self, expected: Container[str]) -> Node:
        """The next terminal. If it can be nothing that is expected, it is one bare token."""
        if half := self._second_half:
            self._second_half = None
            return half
        if self.index >= len(self.tokens):
            return Node(END, self.tokens[-1].end, self.tokens[-1].end)
        token = self.tokens[self.index]
        if "CODE" in expected:
            return self._statement_start(token)
        if token.kind == "word" and (word := self._from_word(token, expected)):
            return word
        for kind, opener in (("GROUP", "("), ("INDEX", "[")):
            if token.kind == opener and kind in expected:
                return self._take_code(kind, self.after(self.index))
        if "CALLEE" in expected and (end := self._callee_end()):
            return self._take_code("CALLEE", end)
        for kind in ("TIME", "EXPRESSION", "VARIABLE", "VALUE", "CONSTANT"):
            if kind in expected:
                end = self._code_end() if kind == "VALUE" else self._expression_end(kind)
                if end > self.index:
                    return self._take_code(kind, end)
        return self._take(token.kind, self.index + 1)

    @property
    def is_within_word(self) -> bool:
        """Whether only the first of two joined keywords was read."""
        return self._second_half is not None

    def rewind(self, index: int) -> None:
        self.index, self._second_half = index, None

    def kind(self, index: int) -> str:
        return self.tokens[index].kind if index < len(self.tokens) else END

    def word(self, index: int) -> str:
        return keyword_of(self.tokens[index].text) if self.kind(index) == "word" else ""

    def after(self, index: int) -> int:
        """The index after a token, or after all that it opens."""
        return self._partners.get(index, index) + 1

    def _statement_start(self, token: Token) -> Node:
        index, word = self.index, self.word(self.index)
        following = self.kind(index + 1)
        if token.kind in ("{", "}", ";") or token.text in CONTROL or token.text in FORBIDDEN:
            return self._take(token.text, index + 1)
        if word in _STATEMENTS and following not in ("=", ".", "->", ":"):
            return self._take(word, index + 1)
        if word and following == ":":
            return self._take("LABEL", index + 1)
        if word and token.text not in TYPES and self._is_constraint(self._after_indexes(index + 1)):
            return self._take("SUBJECT", index + 1)
        end = self._code_end()
        return self._take_code("CODE", end) if end > index else self._take(token.kind, index + 1)

    def _is_constraint(self, index: int) -> bool:
        if self.word(index) in ("handler", "exception"):
            return bool(self.word(index + 1))
        return self.word(index) in CONSTRAINTS and self.kind(index + 1) != "="

    def _from_word(self, token: Token, expected: Container[str]) -> Node | None:
        index = self.index
        word, *rest = parts_of(token.text)
        following = self.kind(index + 1)
        is_handler = word == "exception" and self.word(index + 1) == "handler" and self.word(index + 2)
        if is_handler and "handler" in expected:
            return self._take("handler", index + 2)
        if word in LEADS and "LEAD" in expected:
            return self._take("LEAD", index + 1)
        if "SCOPED" in expected and word != "with":
            return self._take("SCOPED", self._scoped_end(index))
        if "LABEL" in expected and following == ":":
            return self._take("LABEL", index + 1)
        if "TARGET" in expected and word not in TAGS:
            if "TIME" in expected:
                after = self.word(self._after_indexes(index + 1))
                is_name = bool(after) and after not in OPERATORS | _ENDS_EXPRESSION and word not in OPERATORS
            else:
                is_name = following not in (":", "(", "=", "<<") and token.text not in CONTROL
            if is_name and word not in RESERVED:
                return self._take("TARGET", index + 1)
        if word in expected and not (word == "this" and following == "->"):
            if rest:
                self._second_half = Node(rest[0], token.start, token.end, (), (token,))
            return self._take(word, index + 1)
        return None

    def _after_indexes(self, index: int) -> int:
        while self.kind(index) == "[":
            index = self.after(index)
        return index

    def _scoped_end(self, index: int) -> int:
        while self.kind(index + 1) == "::" and self.word(index + 2):
            index += 2
        return index + 1

    def _callee_end(self) -> int | None:
        """Passes over receivers, as in `arms[0].gripper()->close`."""
        index = self.index + (self.kind(self.index) == "::")
        while True:
            is_named = self.word(index) not in ("", "with", "spawn")
            if not is_named and self.kind(index) != "(":
                return None
            index = end = self._scoped_end(index) if is_named else index
            while self.kind(index) in ("(", "["):
                index = self.after(index)
            if self.kind(index) not in (".", "->"):
                return end if is_named else None
            index += 1

    def _code_end(self) -> int:
        """The index of a C++ statement's `;`, or else of the place where one is missing."""
        tokens, first = self.tokens, self.index
        index = first
        while index < len(tokens):
            token = tokens[index]
            if token.kind == ";" or token.kind in OPENERS or token.text in CONTROL:
                break
            if token.kind == "word" and index > first and tokens[index - 1].kind not in _MEMBERS:
                word, following = self.word(index), self.kind(index + 1)
                is_variable = word != "spawn" and (tokens[index - 1].kind not in _ENDS_OPERAND)
                is_declared = tokens[index - 1].text in TYPES or following == "="
                if word in _STATEMENTS and not is_variable and not is_declared:
                    break
            if token.kind == "{" and self.kind(first + 1) == "(" and self.after(first + 1) == index:
                break
            index = self.after(index)
        return index

    def _expression_end(self, kind: str) -> int:
        tokens, index = self.tokens, self.index
        angles = questions = 0
        while index < len(tokens):
            token, before = tokens[index], tokens[index - 1]
            mark = token.kind
            if mark == ";" or mark in OPENERS or (mark == "{" and before.kind != "="):
                break
            if mark == "," and (angles <= 0 or self.word(index + 1) in SETTINGS):
                break
            if mark == ":" and kind == "CONSTANT" and not questions:
                break
            if mark == "word" and index > self.index and self._ends_before(token, before, kind):
                break
            angles += (mark == "<") - (mark == ">")
            questions += (mark == "?") - (mark == ":")
            index = self.after(index) if mark in CLOSERS else index + 1
        return index

    @staticmethod
    def _ends_before(word: Token, before: Token, kind: str) -> bool:
        if before.kind in _OPERANDS and kind != "VARIABLE":
            return word.text not in OPERATORS and before.text not in OPERATORS
        follows_operand = before.kind in _ENDS_OPERAND and before.text not in TYPES
        return follows_operand and keyword_of(word.text) in _ENDS_EXPRESSION

    def _take(self, kind: str, end: int) -> Node:
        tokens = tuple(self.tokens[self.index : end])
        self.index = end
        return Node(kind, tokens[0].start, tokens[-1].end, (), tokens)

    def _take_code(self, kind: str, end: int) -> Node:
        tokens = tuple(self.tokens[self.index : end])
        self.index = end
        return Node(kind, tokens[0].start, tokens[-1].end, (), tokens, calls_in(tokens))
