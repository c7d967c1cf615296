"""What can be written at the cursor. The parser gives the keywords, and the statement so far the names."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise, takewhile

from skillset_ls.language.navigation import Completion, Completions, Kind
from skillset_ls.languages.genom.model import ALL_SERVICES, ETHER, START, STOP, System
from skillset_ls.languages.genom.resolve.blocks import PLACES
from skillset_ls.languages.genom.resolve.codels import sources
from skillset_ls.languages.genom.resolve.resolution import Resolution
from skillset_ls.languages.genom.resolve.scenario import SETTINGS
from skillset_ls.languages.genom.resolve.symbols import Declaration, Type
from skillset_ls.languages.genom.syntax.lexer import CHARACTER, GRAMMAR, NUMBER, QUOTED_TEXT, terminals
from skillset_ls.languages.genom.syntax.source import Source
from skillset_ls.syntax.automaton import Stack
from skillset_ls.syntax.tree import BAD, NAME, Token
from skillset_ls.text.spans import Span

_BOUNDARIES = (";", "{", "}")
_DIRECTIONS = ("in", "out", "inout")
_NAMESPACES = ("module", "component", "interface")
_SCENARIO_BEGUN = re.compile(r"[ \t*/!]*(@(?:run|wcet|delay|platform))([ \t].*)")
_CODEL = Completion(
    "codel<state>",
    Kind.SNIPPET,
    "codel<start> name() yield ether;",
    "a state codel",
    "codel<${1:start}> ${2:name}($3) yield ${4:ether};$0",
    "codel",
)


def scenario_completions(system: System, comment: str, offset: int) -> Completions | None:
    """`comment` is the part of a comment that comes before the cursor. None if it is no such directive."""
    match = _SCENARIO_BEGUN.fullmatch(re.split(r"[\r\n]", comment)[-1])
    if match is None:
        return None
    marker, (*earlier, typed) = match[1], re.split(r"[\s,]+", match[2])
    if marker == "@platform":
        given = {word.partition("=")[0] for word in earlier}
        labels = [f"{k}={v}" for k, values in SETTINGS.items() if k not in given for v in values or [""]]
    elif marker == "@run":
        labels = [a.full_name for a in system.activities if not a.is_permanent and a.full_name not in earlier]
    elif any(earlier):
        labels = []
    elif marker == "@wcet":
        labels = [
            f"{activity.full_name}.{state}" for activity in system.activities for state in activity.states
        ]
    else:
        labels = [task.full_name for task in system.tasks if task.period]
    kind = Kind.DIRECTIVE if marker == "@platform" else Kind.TASK
    items = [Completion(label, kind, label) for label in labels]
    return Completions(Span(offset - len(typed), offset), items, is_closed=bool(items))


def code_completions(source: Source, resolution: Resolution, typed: Span) -> Completions:
    lexemes = source.preprocessed.lexemes[None]
    is_in_text = any(
        each.start < typed.start < each.end + (each.kind == BAD)
        for each in lexemes
        if each.kind in (QUOTED_TEXT, CHARACTER, BAD)
    )
    line_start = max(source.text.rfind(end, 0, typed.start) for end in "\r\n") + 1
    if is_in_text or source.text[line_start : typed.start].lstrip().startswith("#"):
        return Completions(typed)
    if number := re.match(r"[0-9]+", typed.of(source.text)):
        typed = Span(typed.start + number.end(), typed.end)
    cursor = _Cursor(source, resolution, typed.start)
    if cursor.stack is None:
        return Completions(typed)
    if (names := cursor.closed_names()) is not None:
        return Completions(typed, names, is_closed=bool(names))
    return Completions(typed, [*cursor.visible_names(), *cursor.keywords()])


class _Cursor:
    def __init__(self, source: Source, resolution: Resolution, offset: int) -> None:
        self._resolution, self._offset = resolution, offset
        self._statement: list[Token] = []
        """The tokens since the last brace or semicolon."""
        self._blocks: list[str] = []
        """The keyword of each block that is open."""
        self.stack: Stack | None = GRAMMAR.stack()
        for token in _tokens_before(source, offset):
            self._read(token)
        self._kinds = [token.kind for token in self._statement]
        units = [u for u in resolution.units.values() if not u.node.file and u.node.start < offset]
        self._unit = max(units, key=lambda unit: unit.node.start, default=None)
        blocks = (
            [b for b in self._unit.blocks if not b.node.file and b.node.start < offset] if self._unit else []
        )
        self._block = max(blocks, key=lambda block: block.node.start, default=None)
        around = [s for span, s in resolution.context.scopes if not span.file and span.touches(offset)]
        is_in_unit = self._blocks[:1] in (["component"], ["interface"])
        self._scope = (
            around[-1]
            if around
            else self._unit.scope
            if self._unit and is_in_unit
            else resolution.context.root
        )

    def _read(self, token: Token) -> None:
        move = self.stack.read(token.kind, "") if self.stack else None
        self.stack = move.target if move else None
        if token.kind == "{":
            self._blocks.append(self._statement[0].kind if self._statement else "")
        elif token.kind == "}":
            del self._blocks[-1:]
        if token.kind in _BOUNDARIES:
            self._statement = []
        elif move:
            self._statement.append(token._replace(kind=move.kind))

    def keywords(self) -> Iterator[Completion]:
        assert self.stack
        block = self._blocks[-1] if self._blocks else ""
        is_in_unit = block in ("component", "interface")
        if not self._statement and block in ("task", "activity"):
            yield _CODEL  # It precedes the bare word, since editors select the first.
        for word in self.stack.expected:
            places = (
                None
                if self._statement or (word == "task" and is_in_unit)
                else PLACES.get(word.replace("async", "codel"))
            )
            if word in GRAMMAR.keywords and (places is None or block in places):
                yield Completion(word, Kind.KEYWORD, word)

    def visible_names(self) -> list[Completion]:
        """The types, constants or exceptions that may stand here, and the scopes that hold others."""
        assert self.stack
        expected = self.stack.expected
        if "octet" in expected:
            wanted = ["type"]
        elif NUMBER in expected:
            wanted = ["constant", "enumerator"]
        elif self._kinds[:1] == ["throw"] and NAME in expected:
            wanted = ["exception"]
        else:
            return []
        scopes = self._scope.outwards()
        visible = [each for scope in scopes for each in scope.names.values() if each.name != "ids"]
        return _items(
            each for category in (wanted, _NAMESPACES) for each in visible if each.category in category
        )

    def closed_names(self) -> list[Completion] | None:
        """None unless one of a known set of names has to come next."""
        kinds, unit = self._kinds, self._unit
        first, last = (kinds[0], kinds[-1]) if kinds else ("", "")
        is_codel = "codel" in kinds[:2] or first == "validate"
        if is_codel and "yield" in kinds and "wcet" not in kinds:
            return self._targets(is_after_pause=last == "::") if last in ("yield", ",", "::") else None
        if last == "::" and not (is_codel and "wcet" not in kinds and kinds.count("[") == kinds.count("]")):
            return self._inside_scope()
        if unit is None:
            return None
        if is_codel and last == "::":
            return [Completion("ids", Kind.DATA, "ids", "the whole ids")] if kinds[-2] in _DIRECTIONS else []
        if is_codel and last in ("<", ",") and "<" in kinds and ">" not in kinds:
            return self._states_without_codel()
        if (is_codel or first == "attribute") and last in (*_DIRECTIONS, "."):
            return self._arguments(is_codel)
        if last in (first, ","):
            if first == "task" and self._blocks[-1:] == ["activity"]:
                return _items(unit.tasks.values())
            if first in ("interrupt", "before", "after"):
                return [*_items(unit.services.values()), Completion(ALL_SERVICES, Kind.KEYWORD, ALL_SERVICES)]
            if first in ("provides", "uses", "extends"):
                declared = self._resolution.context.root.names.values()
                return _items(
                    each for each in declared if each.category == "interface" and each.name != unit.name
                )
        return None

    def _states(self) -> tuple[list[str], list[str]]:
        """Those of the activity at the cursor that have a codel, and those that are yielded."""
        span = self._block.declaration.span if self._block else None
        codels = [codel for each in self._resolution.states if each.span == span for codel in each.codels]
        declared = [
            state.text for codel in codels for state in codel.states if not state.span.touches(self._offset)
        ]
        return declared, [target.state for codel in codels for target in codel.targets]

    def _targets(self, *, is_after_pause: bool) -> list[Completion]:
        states = list(dict.fromkeys(self._states()[0]))
        labels = states if is_after_pause else [*states, *(f"pause::{state}" for state in states), ETHER]
        return [Completion(label, Kind.STATE, label) for label in labels]

    def _states_without_codel(self) -> list[Completion]:
        declared, yielded = self._states()
        labels = [
            state for state in dict.fromkeys([START, *yielded, STOP]) if state not in (*declared, ETHER)
        ]
        return [Completion(label, Kind.STATE, label) for label in labels]

    def _arguments(self, is_codel: bool) -> list[Completion]:
        assert self._unit
        kinds, unit = self._kinds, self._unit
        start = max((index for index, kind in enumerate(kinds) if kind in _DIRECTIONS), default=0)
        tables = sources(unit, self._block) if is_codel and self._block else {"ids": unit.ids}
        if "<" not in kinds[:3]:
            tables = {word: table for word, table in tables.items() if word in ("ids", "local")}
        if kinds[start - 1] in tables:
            tables = {kinds[start - 1]: tables[kinds[start - 1]]}
        if path := self._statement[start + 1 :]:
            found = (table[path[0].text].type for table in tables.values() if path[0].text in table)
            return _items(_members(next(found, None), path).values())
        declarations = [each for table in tables.values() for each in table.values()]
        can_write = (d for d in declarations if d.category != "port" or "out" in unit.directions[d.name])
        return _items(declarations if kinds[start] == "in" else can_write)

    def _inside_scope(self) -> list[Completion]:
        names: list[str] = []
        rest = self._statement[:]
        while len(rest) > 1 and (rest[-2].kind, rest[-1].kind) == (NAME, "::"):
            names.insert(0, rest[-2].text)
            del rest[-2:]
        is_absolute = bool(rest) and rest[-1].kind == "::"
        scopes = [self._resolution.context.root] if is_absolute else list(self._scope.outwards())
        for name in names:
            scopes = [inner for s in scopes if name in s.names and (inner := s.names[name].scope)][:1]
        return _items(each for scope in scopes for each in scope.names.values())


def _tokens_before(source: Source, offset: int) -> list[Token]:
    """As repaired, but for the cursor's own statement, which a repair may have ended early."""
    own = (token for token in source.preprocessed.output if not token.file)
    written = terminals(takewhile(lambda token: token.end <= offset, own))
    count = max((index + 1 for index, token in enumerate(written) if token.kind in _BOUNDARIES), default=0)
    if len(GRAMMAR.read_all(token.kind for token in written)[0]) == len(written) or not count:
        return written
    end = written[count - 1].end
    repaired = (token for token in source.tree.tokens() if not token.file)
    return [*takewhile(lambda token: token.start < end, repaired), *written[count:]]


def _members(type: Type | None, path: list[Token]) -> Mapping[str, Declaration]:
    """Those at the end of a path whose first name has the given type."""
    for before, token in pairwise(path):
        if type and token.kind == "]":
            type = type.element
        elif type and before.kind == ".":
            member = (type.members or {}).get(token.text)
            type = member.type if member else None
    return (type and type.members) or {}


def _items(declarations: Iterable[Declaration]) -> list[Completion]:
    items: dict[str, Completion] = {}
    for each in declarations:
        detail = (
            each.category
            if each.type.label == "?" or each.category == "type"
            else f"{each.category}: {each.type.label}"
        )
        items.setdefault(each.name, Completion(each.name, each.kind, each.name, detail))
    return list(items.values())
