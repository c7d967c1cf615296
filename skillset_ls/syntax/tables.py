"""The LALR tables of the Lark grammars.

Importing Lark and building tables takes longer than a whole check of a small file, so the tables are
cached, as JSON: loading them runs no code.
"""

import hashlib
import json
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from skillset_ls.syntax.tree import COMMENT

END = "$END"
"""The terminal that follows the last token."""

_FORMAT = 2


class Production(NamedTuple):
    symbol: str
    size: int
    label: str
    """The alias or the rule's name; empty where Lark's tree would have no node."""


class Tables(NamedTuple):
    """A literal terminal goes by its text, and any other by its name."""

    actions: list[dict[str, int]]
    """For each state and terminal: the state to shift to, or `~n` to reduce by production n."""
    gotos: list[dict[str, int]]
    productions: list[Production]
    start: int
    accept: int
    exits: list[list[tuple[int, str, list[str]]]]
    """For each state and each rule open in it: how many symbols are read, its name, its shortest rest."""
    literals: list[str]
    patterns: list[list[str]]
    """The name and the regular expression of each other terminal. An ignored one is named COMMENT."""


def load_tables(source: Path, start: str = "file") -> Tables:
    grammar = source.read_text(encoding="utf-8")
    key = _digest(f"{_FORMAT} {start} {grammar}".encode()).decode()
    folder = _cache_folder()
    path = folder / f"{source.stem}-{key[:24]}.json" if folder else None
    tables = _read(path) if path else None
    if tables is None:
        tables = _build(grammar, start)
        if path:
            _write(path, tables)
    return tables


def _build(grammar: str, start: str) -> Tables:
    from lark import Lark

    # With `debug`, a state is its set of items rather than a number.
    lark = Lark(grammar, parser="lalr", lexer="basic", start=start, maybe_placeholders=False, debug=True)
    parser: Any = lark.parse_interactive("").parser_state.parse_conf
    used = [terminal for terminal in lark.terminals if terminal.name not in lark.ignore_tokens]
    literals = {t.name: t.pattern.value for t in used if t.pattern.type == "str"}
    patterns = [
        [t.name if t in used else COMMENT, t.pattern.to_regexp()]
        for t in sorted(lark.terminals, key=lambda terminal: -terminal.priority)
        if t.name not in literals
    ]
    rules = {rule: number for number, rule in enumerate(lark.rules)}
    states = {items: number for number, items in enumerate(parser.states)}
    shortest = _shortest_texts(lark.rules, literals)
    codes = states | {rule: ~number for rule, number in rules.items()}
    actions, gotos, exits = [], [], []
    for items, row in parser.states.items():
        targets = {str(name): codes[target] for name, (_, target) in row.items()}
        actions.append({literals.get(n, n): code for n, code in targets.items() if n not in shortest})
        gotos.append({name: code for name, code in targets.items() if name in shortest})
        begun = sorted((i for i in items if i.index and i.rule in rules), key=lambda i: rules[i.rule])
        exits.append(
            [
                (i.index, str(i.rule.origin.name), _text(i.rule.expansion[i.index :], shortest, literals))
                for i in begun
            ]
        )
    first, accept = states[parser.start_state], states[parser.end_state]
    exits[first] = [(0, start, shortest[start])]
    productions = [_production(rule) for rule in rules]
    return Tables(actions, gotos, productions, first, accept, exits, list(literals.values()), patterns)


def _shortest_texts(rules: list[Any], literals: dict[str, str]) -> dict[str, list[str]]:
    """For each nonterminal, the terminals of the shortest text that it derives."""
    shortest: dict[str, list[str]] = {}
    before = None
    while shortest != before:
        before = dict(shortest)
        for rule in rules:
            if all(symbol.is_term or symbol.name in shortest for symbol in rule.expansion):
                name, text = rule.origin.name, _text(rule.expansion, shortest, literals)
                shortest[name] = min(shortest.get(name, text), text, key=lambda kinds: len("".join(kinds)))
    return shortest


def _text(symbols: list[Any], shortest: dict[str, list[str]], literals: dict[str, str]) -> list[str]:
    return [kind for s in symbols for kind in shortest.get(s.name, [literals.get(s.name, str(s.name))])]


def _production(rule: Any) -> Production:
    symbol, size = str(rule.origin.name), len(rule.expansion)
    inlined = symbol.startswith("_") or (rule.options.expand1 and size == 1)
    return Production(symbol, size, str(rule.alias or ("" if inlined else symbol)))


def _cache_folder() -> Path | None:
    """A folder that only this user can write, or None if there is none."""
    try:
        base = Path(os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", ""))
        folder = (base if base.is_absolute() else Path.home() / ".cache") / "skillset-ls"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return folder if _is_private(folder.stat()) else None
    except (OSError, RuntimeError):
        return None


def _is_private(status: os.stat_result) -> bool:
    if sys.platform == "win32":
        return True  # Mode bits say nothing there; the user's profile has its own access list.
    return status.st_uid == os.geteuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


def _read(path: Path) -> Tables | None:
    try:
        with path.open("rb") as file:
            # The open file is tested too, since the folder could have been swapped after its own test.
            if not _is_private(os.fstat(file.fileno())):
                return None
            digest, _, body = file.read().partition(b"\n")
        if digest != _digest(body):
            return None
        tables = Tables(*json.loads(body))
        return tables._replace(
            productions=[Production(*fields) for fields in tables.productions],
            exits=[[(size, name, rest) for size, name, rest in row] for row in tables.exits],
        )
    except (OSError, ValueError, TypeError):
        return None


def _write(path: Path, tables: Tables) -> None:
    import tempfile

    body = json.dumps(tables, separators=(",", ":")).encode()
    with suppress(OSError):
        descriptor, name = tempfile.mkstemp(dir=path.parent)
        try:
            with os.fdopen(descriptor, "wb") as file:
                file.write(_digest(body) + b"\n" + body)
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)
