"""The editor's settings. Those of the project are in `settings.py`."""

import asyncio
import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, Literal, NamedTuple, get_args

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS
from skillset_ls.diagnostics.options import SEMANTICS, Semantics

SECTION = "skillset-ls"
ANSWER_SECONDS = 1.0
"""How long the first checks wait for the client to say what its settings are."""

Trigger = Literal["onSave", "onType", "onCommand"]


class Choices(NamedTuple):
    check: Trigger = "onSave"
    seconds: float = DEFAULT_SECONDS
    megabytes: int = DEFAULT_MEGABYTES
    semantics: Semantics | None = None
    """None leaves it to the project's configuration."""

    @property
    def limits(self) -> tuple[float, int]:
        return self.seconds, self.megabytes


class _Setting(NamedTuple):
    field: str
    accepts: Callable[[Any], bool]
    convert: Callable[[Any], object]
    expected: str


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and 0 < value <= 1e9


_SETTINGS = {
    "check": _Setting(
        "check", lambda value: value in get_args(Trigger), str, '"onSave", "onType" or "onCommand"'
    ),
    "semantics": _Setting(
        "semantics",
        lambda value: value in ("project", *SEMANTICS),
        lambda value: None if value == "project" else value,
        '"project", "net" or "runtime"',
    ),
    "timeout": _Setting("seconds", _is_number, float, "a number of seconds, above 0 and up to 1e9"),
    "maxMemory": _Setting(
        "megabytes", lambda value: _is_number(value) and value >= 1, int, "a number of MB, from 1 to 1e9"
    ),
}


class Preferences:
    def __init__(self, client: LanguageServer) -> None:
        self._client = client
        self.chosen = self._initial = Choices()
        self._complaints: set[str] = set()
        self._answered = asyncio.Event()
        self._answered.set()

    def initialize(self, options: object) -> None:
        """From `initializationOptions`, with or without the section's name. Later settings lie over them."""
        self.update(options.get(SECTION, options) if isinstance(options, Mapping) else options)
        self._initial = self.chosen

    def update(self, section: object) -> None:
        """Unknown keys pass, since the client keeps settings of its own in the section."""
        complaints = []
        if not isinstance(section, Mapping):
            if section not in (None, []):  # Lua sends an empty table as a list.
                complaints.append(f"The settings '{SECTION}' must be an object, not {_shown(section)}.")
            section = {}
        fields: dict[str, Any] = {}
        for key, setting in _SETTINGS.items():
            if (value := section.get(key)) is None:
                continue
            if setting.accepts(value):
                fields[setting.field] = setting.convert(value)
            else:
                fallback = getattr(self._initial, setting.field) or "project"
                complaints.append(
                    f"The setting '{SECTION}.{key}' must be {setting.expected}, not {_shown(value)}. "
                    f"{_shown(fallback)} applies until it is mended."
                )
        self.chosen = self._initial._replace(**fields)
        for complaint in complaints:
            if complaint not in self._complaints:
                self._client.window_show_message(types.ShowMessageParams(types.MessageType.Error, complaint))
        self._complaints = set(complaints)

    def ask(self, on_answer: Callable[[object], None]) -> None:
        """Does nothing if the client cannot be asked."""
        workspace = self._client.client_capabilities.workspace
        if not (workspace and workspace.configuration):
            return
        self._answered.clear()
        params = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
        asked = self._client.workspace_configuration(
            params, lambda answer: on_answer(next(iter(answer or ()), None))
        )
        asked.add_done_callback(lambda _: self._answered.set())

    async def known(self) -> Choices:
        if not self._answered.is_set():
            with suppress(TimeoutError):
                await asyncio.wait_for(self._answered.wait(), ANSWER_SECONDS)
            self._answered.set()
        return self.chosen


def _shown(value: object) -> str:
    return json.dumps(value, default=str).removesuffix(".0")[:60]
