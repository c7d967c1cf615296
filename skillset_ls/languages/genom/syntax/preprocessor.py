"""Runs pcpp on our own tokens, so that each keeps its place, and within limits.

pcpp copies the `source` of a macro's name to every token of its expansion, and passes a token's `source` to
`on_error`. It keeps the `lineno` of the outermost macro in `linemacro`. So both are a token's span here.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import pcpp

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.languages.genom.model import Name
from skillset_ls.languages.genom.rules import PREPROCESSOR_ERROR
from skillset_ls.languages.genom.syntax import lexer
from skillset_ls.languages.genom.syntax.packages import include_folders, package_names
from skillset_ls.languages.genom.syntax.preprocessed import Include, Preprocessed
from skillset_ls.syntax.tree import COMMENT, NAME, Token
from skillset_ls.text.decoding import InputError
from skillset_ls.text.english import quote
from skillset_ls.text.files import FileTracker, absolute, real_name
from skillset_ls.text.spans import SourceFile, Span

MAX_INCLUDE_DEPTH = 50
MAX_INCLUDES = 2000
MAX_TOKENS = 1_000_000
"""With blanks, and counting a file each time that it is included."""
MAX_EXPANSION = 200_000
"""The tokens that all the macros of a document may make, with those that are expanded further."""
MAX_MACRO_DEPTH = 100
MAX_PACKAGES = 20
_MAX_ERRORS = 20

_MARKER = "MARKER"
"""The type of a token that stands for a comment. It comes out only if no `#if` leaves the comment out."""
_TYPES = {
    lexer.SPACE: "CPP_WS",
    lexer.NEWLINE: "CPP_WS",
    COMMENT: "CPP_WS",
    NAME: "CPP_ID",
    lexer.NUMBER: "CPP_INTEGER",
    lexer.QUOTED_TEXT: "CPP_STRING",
    lexer.CHARACTER: "CPP_CHAR",
}
_BLANKS = {lexer.SPACE: " ", COMMENT: " ", lexer.NEWLINE: "\n"}
_NEED_A_NAME = ("define", "undef", "ifdef", "ifndef")


def _bounded_shift(value: int, bits: int, shift: Any = pcpp.evaluator.Value.__lshift__) -> Any:
    """pcpp cuts the result to 64 bits only after it has made a number of any size."""
    return shift(value, bits if 0 <= int(bits) <= 64 else 64)


pcpp.evaluator.Value.__lshift__ = _bounded_shift


class _PcppToken:
    lexpos = 0
    is_in_directive = False

    def __init__(self, type: str, lexeme: Token) -> None:
        self.type = type
        self.value = _BLANKS.get(lexeme.kind, lexeme.text)
        self.source = self.lineno = lexeme.span
        self.lexeme = lexeme


class _GiveUp(Exception):
    """An error after which nothing more is read."""

    def __init__(self, message: str, span: Span, related: tuple[Related, ...] = ()) -> None:
        self.finding = _error(message, span, related)


class Preprocessor(pcpp.Preprocessor):  # type: ignore[misc]
    def __init__(
        self, result: Preprocessed, path: Path | None, folders: Sequence[Path], files: FileTracker
    ) -> None:
        super().__init__()
        self.auto_pragma_once_enabled = self.expand_filemacro = self.expand_linemacro = False
        self.rewrite_paths = list[object]()
        self._result, self._path, self._folders, self._files = result, path and absolute(path), folders, files
        self._open: list[tuple[SourceFile | None, Span]] = [(None, Span(0, 0))]
        """The files that are being read, from the document on, each with the `#include` that led to it."""
        self._directive = Span(0, 0)
        self._tokens = self._expanded = self._macro_depth = 0
        self._real_name = cache(real_name)
        self._sign_types: dict[str, str] = {}

    def run(self) -> None:
        result = self._result
        try:
            for token in self.parsegen("", None, self._identity(None)):
                if token.type == _MARKER:
                    result.active_comments.append(token.lexeme.span)
                elif token.type != "CPP_WS":
                    result.output.append(_placed(token))
            return
        except _GiveUp as reason:
            result.errors.append(reason.finding)
        except (LookupError, AssertionError, RecursionError):
            # pcpp indexes past the end of a directive that stops short.
            result.errors.append(_error("This directive is malformed.", self._directive))
        result.is_cut_short = True

    # What pcpp calls.

    def group_lines(self, _text: str, _name: str | None) -> Iterator[list[_PcppToken]]:
        file, included_at = self._open[-1]
        lexemes = self._result.lexemes[file]
        self._tokens += len(lexemes)
        if self._tokens > MAX_TOKENS:
            raise _GiveUp(
                f"With its includes, the file passes the limit of {MAX_TOKENS:,} tokens.", included_at
            )
        end = lexemes[-1].end if lexemes else 0
        line: list[_PcppToken] = []
        for lexeme in [*lexemes, Token(lexer.NEWLINE, end, end, "\n", file)]:
            line.append(_PcppToken(_TYPES.get(lexeme.kind) or self._sign_type(lexeme), lexeme))
            if lexeme.kind == COMMENT and "@" in lexeme.text:
                yield [_PcppToken(_MARKER, lexeme)]
            elif lexeme.kind == lexer.NEWLINE:
                yield line
                line = []

    def on_directive_handle(self, directive: _PcppToken, tokens: list[_PcppToken], *_: object) -> bool:
        self._directive = _cover([directive, *tokens])
        for token in tokens:
            token.is_in_directive = True
        if directive.value in _NEED_A_NAME and not (tokens and tokens[0].lexeme.kind == NAME):
            raise _GiveUp(f"'#{directive.value}' needs the name of a macro.", self._directive)
        if directive.value in ("if", "elif") and not tokens:
            raise _GiveUp(f"'#{directive.value}' needs a condition.", self._directive)
        if directive.value == "pragma" and not tokens:
            raise pcpp.OutputDirective(pcpp.Action.IgnoreAndRemove)
        return True

    def on_directive_unknown(self, directive: _PcppToken, tokens: list[_PcppToken], *_: object) -> bool:
        words = [token.lexeme for token in tokens if token.type != "CPP_WS"]
        pragma = words[0].text.removesuffix("s") if directive.value == "pragma" else ""
        if directive.value == "error":
            self._report(f"#error {''.join(token.value for token in tokens)[:200]}", self._directive)
        elif pragma == "require":
            names = (
                name for w in words if w.kind == lexer.QUOTED_TEXT for name in package_names(w.text[1:-1])
            )
            self._result.packages = list(dict.fromkeys([*self._result.packages, *names]))[:MAX_PACKAGES]
        elif pragma == "provide":
            self._result.provided += [Name(word.text, word.span) for word in words[1:] if word.kind == NAME]
        return True

    def on_error(self, source: object, _line: int, message: str) -> None:
        """pcpp tells its errors apart only by their wording."""
        if message.startswith("Could not evaluate"):
            message, source = "This condition is not an integer expression", None
        elif message.startswith("Unterminated"):
            message = "This '#if' has no '#endif'"
        elif message.startswith("Misplaced"):
            message = f"This '{message.split()[-1]}' has no '#if'"
        self._report(f"{message[:200]}.", source if isinstance(source, Span) else self._directive)

    def define(self, tokens: str | list[_PcppToken]) -> None:
        if not isinstance(tokens, str):
            self._result.macros.append(Name(tokens[0].value, tokens[0].source))
        super().define(tokens)

    def expand_macros(self, tokens: list[Any], expanding_from: Sequence[str] = ()) -> list[Any]:
        if self._macro_depth > MAX_MACRO_DEPTH:
            raise self._runaway(f"more than {MAX_MACRO_DEPTH} macros deep")
        self._macro_depth += 1
        expanded: list[Any] = super().expand_macros(tokens, list(expanding_from))
        self._macro_depth -= 1
        if self._macro_depth:
            self._charge(1 + len(expanded))
        return expanded

    def macro_expand_args(self, macro: object, arguments: list[list[Any]]) -> list[Any]:
        body: list[Any] = super().macro_expand_args(macro, arguments)
        # Pasting can double the length of one token, time after time.
        self._charge(sum(1 + len(token.value) // 16 for token in body))
        return body

    def collect_args(self, tokens: list[Any], ignore_errors: bool = False) -> Any:
        # pcpp has just copied all the text after the macro's name.
        self._charge(len(tokens) // 1000)
        return super().collect_args(tokens, ignore_errors)

    def include(self, tokens: list[_PcppToken], _line: object) -> Iterator[_PcppToken]:
        written = "".join(token.value for token in tokens)
        if len(written) < 3 or written[0] + written[-1] not in ('""', "<>"):
            self._report("'#include' needs one file name, in quotes or in angle brackets.", self._directive)
            return
        if len(self._result.includes) >= MAX_INCLUDES or len(self._open) > MAX_INCLUDE_DEPTH:
            limits = f"{MAX_INCLUDES:,} includes, nested {MAX_INCLUDE_DEPTH} deep at most"
            raise _GiveUp(f"This passes the limit of {limits}.", self._directive)
        name = Name(written[1:-1], _cover(tokens))
        file = self._find(name, is_quoted=written[0] == '"')
        self._result.includes.append(Include(name, file))
        if file is None or (identity := self._identity(file)) in self.include_once:
            return
        if file not in self._result.lexemes:
            self._result.lexemes[file] = lexer.lex(file.text, file)
        self._refuse_cycle(file, name)
        self._open.append((file, name.span))
        yield from self.parsegen("", None, identity)
        self._open.pop()

    # Includes.

    def _identity(self, file: SourceFile | None) -> str | None:
        path = file.path if file else self._path
        return self._real_name(path) if path else None

    def _search_path(self, is_quoted: bool) -> Iterator[Path]:
        """The folders of the other includers come last, since a real build passes them with `-I`."""
        paths = [file.path if file else self._path for file, _ in reversed(self._open)]
        beside = [path.parent for path in paths if path and is_quoted]
        yield from beside[:1]
        yield from self._folders
        for package in self._result.packages:
            yield from include_folders(package)
        yield from beside[1:]

    def _find(self, name: Name, is_quoted: bool) -> SourceFile | None:
        for folder in [Path()] if Path(name.text).is_absolute() else self._search_path(is_quoted):
            if self._files.exists(path := absolute(folder / name.text)):
                try:
                    return self._files.read(path)
                except InputError as error:
                    raise _GiveUp(f"{quote(name.text)} cannot be included. {error}", name.span) from error
        return None

    def _refuse_cycle(self, file: SourceFile, name: Name) -> None:
        """A file with an `#if` may be entered once more, to let its include guard end the cycle."""
        stack = [*self._open, (file, name.span)]
        identities = [self._identity(each) for each, _ in stack]
        entries = identities.count(identities[-1])
        if entries > 2 or (entries == 2 and not _has_condition(self._result.lexemes[file])):
            first = identities.index(identities[-1])
            while first and identities.count(identities[first - 1]) > 1:
                first -= 1
            circle = stack[first + 1 : identities.index(identities[first], first + 1) + 1]
            chain = " -> ".join(each.path.name for each, _ in [circle[-1], *circle] if each)
            message = f"The includes form a cycle: {chain}. Remove one, or add include guards."
            related = tuple(Related("The cycle goes through this include.", span) for _, span in circle[1:])
            raise _GiveUp(message, circle[0][1], related)

    # Macros and errors.

    def _charge(self, tokens: int) -> None:
        self._expanded += tokens
        if self._expanded > MAX_EXPANSION:
            raise self._runaway(f"past the limit of {MAX_EXPANSION:,} tokens")

    def _runaway(self, how_far: str) -> _GiveUp:
        return _GiveUp(f"This macro runs away: it expands {how_far}.", self.linemacro or self._directive)

    def _sign_type(self, lexeme: Token) -> str:
        if lexeme.kind == lexer.SIGN and lexeme.text not in self._sign_types:
            self._sign_types[lexeme.text] = self.tokenize(lexeme.text)[0].type
        return self._sign_types.get(lexeme.text, lexeme.kind)

    def _report(self, message: str, span: Span) -> None:
        if len(self._result.errors) >= _MAX_ERRORS:
            raise _GiveUp("There are too many errors.", span)
        self._result.errors.append(_error(message, span))


def _error(message: str, span: Span, related: tuple[Related, ...] = ()) -> Finding:
    return Finding(PREPROCESSOR_ERROR, message, span, related, subject=message)


def _cover(tokens: Sequence[_PcppToken]) -> Span:
    first, last = tokens[0].source, tokens[-1].source
    return Span(first.start, max(first.end, last.end), first.file)


def _placed(token: _PcppToken) -> Token:
    lexeme = token.lexeme
    if token.value == lexeme.text and not token.is_in_directive:
        return lexeme
    return Token(
        lexer.kind_of(token.value), token.source.start, token.source.end, token.value, token.source.file
    )


def _has_condition(lexemes: Sequence[Token]) -> bool:
    words = (lexeme.text for lexeme in lexemes if lexeme.kind != lexer.SPACE)
    return any(sign == "#" and word.startswith("if") for sign, word in pairwise(words))
