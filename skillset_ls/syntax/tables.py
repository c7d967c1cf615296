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
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

END = "$END"
"""The terminal that follows the last token."""

_FORMAT = 1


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


@cache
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

    lark = Lark(grammar, parser="lalr", lexer="basic", start=start, maybe_placeholders=False)
    parser: Any = lark.parse_interactive("").parser_state.parse_conf
    terminals = {t.name: t.pattern.value if t.pattern.type == "str" else t.name for t in lark.terminals}
    symbols = {str(rule.origin.name) for rule in lark.rules}
    numbers = {rule: number for number, rule in enumerate(lark.rules)}
    rows = [parser.states[state] for state in range(len(parser.states))]
    actions = [
        {
            terminals.get(name, str(name)): target if isinstance(target, int) else ~numbers[target]
            for name, (_, target) in row.items()
            if name not in symbols
        }
        for row in rows
    ]
    gotos = [{str(name): target for name, (_, target) in row.items() if name in symbols} for row in rows]
    productions = [_production(rule) for rule in lark.rules]
    return Tables(actions, gotos, productions, parser.start_state, parser.end_state)


def _production(rule: Any) -> Production:
    symbol, size = str(rule.origin.name), len(rule.expansion)
    inlined = symbol.startswith("_") or (rule.options.expand1 and size == 1)
    return Production(symbol, size, str(rule.alias or ("" if inlined else symbol)))


def _cache_folder() -> Path | None:
    """None if there is no folder that only this user can write."""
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
        actions, gotos, productions, start, accept = json.loads(body)
        return Tables(actions, gotos, [Production(*fields) for fields in productions], start, accept)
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
