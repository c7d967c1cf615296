"""The editor's settings. Those of the project are in `project_options.py`."""

import asyncio
import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple, get_args

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS
from skillset_ls.diagnostics.options import OptionValue
from skillset_ls.registry import OPTIONS
from skillset_ls.text.english import listed

SECTION = "skillset-ls"
ANSWER_SECONDS = 1.0
"""How long the first checks wait for the client to say what its settings are."""

_AS_CONFIGURED = "project"

Trigger = Literal["onSave", "onType", "onCommand"]


class SettingValues(NamedTuple):
    check: Trigger = "onSave"
    seconds: float = DEFAULT_SECONDS
    megabytes: int = DEFAULT_MEGABYTES
    checks_workspace: bool = False
    options: Mapping[str, OptionValue] = {}
    """The languages' options that the editor sets. The others are left to the project's configuration."""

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
    "checkWorkspaceAtStart": _Setting("checks_workspace", lambda v: type(v) is bool, bool, "true or false"),
    "timeout": _Setting("seconds", _is_number, float, "a number of seconds, above 0 and up to 1e9"),
    "maxMemory": _Setting(
        "megabytes", lambda value: _is_number(value) and value >= 1, int, "a number of MB, from 1 to 1e9"
    ),
}


class EditorSettings:
    def __init__(self, client: LanguageServer) -> None:
        self._client = client
        self.values = self._initial = SettingValues()
        self._complaints: set[str] = set()
        self._answered = asyncio.Event()
        self._answered.set()

    def initialize(self, options: object) -> None:
        """Reads `initializationOptions`, with or without the section's name. Later settings win."""
        self.update(options.get(SECTION, options) if isinstance(options, Mapping) else options)
        self._initial = self.values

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
                complaints.append(
                    _complaint(key, setting.expected, value, getattr(self._initial, setting.field))
                )
        options = dict(self._initial.options)
        for key, option in OPTIONS.items():
            choices = _AS_CONFIGURED, *option.choices
            value = section.get(key)
            if (read := value if value == _AS_CONFIGURED else option.read(value, Path())) is not None:
                options[key] = read
            elif value is not None:
                expected = listed(map(_shown, choices), "or", most=len(choices))
                expected = expected if option.choices else option.expected
                complaints.append(_complaint(key, expected, value, options.get(key, _AS_CONFIGURED)))
        options = {key: value for key, value in options.items() if value != _AS_CONFIGURED}
        self.values = self._initial._replace(**fields, options=options)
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

    async def known(self) -> SettingValues:
        if not self._answered.is_set():
            with suppress(asyncio.TimeoutError):
                await asyncio.wait_for(self._answered.wait(), ANSWER_SECONDS)
            self._answered.set()
        return self.values


def _complaint(key: str, expected: str, value: object, fallback: object) -> str:
    return (
        f"The setting '{SECTION}.{key}' must be {expected}, not {_shown(value)}. "
        f"{_shown(fallback)} applies until it is mended."
    )


def _shown(value: object) -> str:
    return json.dumps(value, default=str).removesuffix(".0")[:60]
