"""A team of fetching robots as a hierarchical net, in the six layers of Figat and Zieliński.

python -m benchmarks.robot > examples/six_layer_robot.pnml
"""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple


class Ports(NamedTuple):
    entry: str
    output: str


class Buffer(NamedTuple):
    """Holds the latest message. Neither side ever waits for the other."""

    empty: str
    full: str


class Writer:
    """Writes PNML. A place of another page is reached through a reference node."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._pages: list[str] = []
        self._known: list[dict[str, str]] = []
        self._arcs = 0

    def write(self, line: str) -> None:
        self.lines.append("  " * (len(self._pages) + 2) + line)

    @contextmanager
    def page(self, name: str, key: str = "") -> Iterator[None]:
        key = key or f"{self._pages[-1]}.{name}"
        self.write(f'<page id="{key}"><name><text>{name}</text></name>')
        self._pages.append(key)
        self._known.append({})
        yield
        self._pages.pop()
        self._known.pop()
        self.write("</page>")

    def place(self, name: str, *, marked: bool = False) -> str:
        key = f"{self._pages[-1]}.{name}"
        end = "><initialMarking><text>1</text></initialMarking></place>" if marked else "/>"
        self.write(f'<place id="{key}"{end}')
        self._known[-1][key] = key
        return key

    def ports(self, name: str) -> Ports:
        return Ports(self.place(f"{name}_in"), self.place(f"{name}_out"))

    def step(self, name: str, inputs: Sequence[str], outputs: Sequence[str]) -> None:
        key = f"{self._pages[-1]}.{name}"
        arcs = [(self._here(place), key) for place in inputs] + [(key, self._here(p)) for p in outputs]
        self.write(f'<transition id="{key}"/>')
        for source, target in arcs:
            self._arcs += 1
            self.write(f'<arc id="a{self._arcs}" source="{source}" target="{target}"/>')

    def _here(self, place: str) -> str:
        known = self._known[-1]
        if place not in known:
            known[place] = f"{self._pages[-1]}.ref_{place.rpartition('.')[2]}"
            self.write(f'<referencePlace id="{known[place]}" ref="{place}"/>')
        return known[place]


def robot(agents: int = 2, functions: int = 2) -> str:
    """`functions` is how many partial functions each behaviour computes in parallel."""
    out = Writer()
    with out.page("team", "team"):
        ready, done = out.place("ready", marked=True), out.place("done")
        members = {f"robot{n}": out.ports(f"robot{n}") for n in range(1, agents + 1)}
        _in_parallel(out, Ports(ready, done), list(members.values()))
        out.step("next_mission", [done], [ready])
        for name, ports in members.items():
            with out.page(name, name):
                _agent(out, ports, functions)
    return "\n".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            "<!-- Written by `python -m benchmarks.robot`. See docs/nets.md. -->",
            '<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">',
            '  <net id="six_layer_robot" type="http://www.pnml.org/version-2009/grammar/ptnet">',
            *out.lines,
            "  </net>",
            "</pnml>\n",
        ]
    )


def _in_parallel(out: Writer, ports: Ports, parts: Sequence[Ports]) -> None:
    out.step("fork", [ports.entry], [part.entry for part in parts])
    out.step("join", [part.output for part in parts], [ports.output])


def _agent(out: Writer, ports: Ports, functions: int) -> None:
    image, command = (
        Buffer(out.place(f"no_{name}", marked=True), out.place(name)) for name in ("image", "command")
    )
    subsystems: dict[str, dict[str, tuple[Buffer | None, Buffer | None]]] = {
        "camera": {"watch": (image, None)},
        "control": {"search": (None, image), "fetch": (command, None)},
        "wheels": {"drive": (None, command)},
    }
    parts = {name: out.ports(name) for name in subsystems}
    stopped, tidying = out.place("stopped"), out.place("tidying")
    _in_parallel(out, Ports(ports.entry, stopped), list(parts.values()))
    _take(out, Ports(stopped, tidying), image, "drop_image", "keep_no_image")
    _take(out, Ports(tidying, ports.output), command, "drop_command", "keep_no_command")
    for name, behaviours in subsystems.items():
        with out.page(name):
            before = parts[name].entry
            for behaviour, (sent, received) in behaviours.items():
                own = out.ports(behaviour)
                out.step(f"start_{behaviour}", [before], [own.entry])
                with out.page(behaviour):
                    _behaviour(out, own, sent, received, functions)
                before = own.output
            out.step("stop", [before], [parts[name].output])


def _behaviour(out: Writer, ports: Ports, sent: Buffer | None, got: Buffer | None, functions: int) -> None:
    compute, send, receive = out.ports("compute"), out.ports("send"), out.ports("receive")
    out.step("begin", [ports.entry], [compute.entry])
    out.step("computed", [compute.output], [send.entry])
    out.step("tick", [send.output], [receive.entry])
    out.step("repeat", [receive.output], [compute.entry])
    out.step("end", [receive.output], [ports.output])
    with out.page("compute"):
        parts = {f"f{n}": out.ports(f"f{n}") for n in range(1, functions + 1)}
        _in_parallel(out, compute, list(parts.values()))
        for name, part in parts.items():
            with out.page(name):
                busy = out.place("busy")
                out.step("load", [part.entry], [busy])
                out.step("store", [busy], [part.output])
    with out.page("send"):
        if sent:
            with out.page("channel"):
                out.step("write", [send.entry, sent.empty], [send.output, sent.full])
                out.step("overwrite", [send.entry, sent.full], [send.output, sent.full])
        else:
            out.step("to_device", [send.entry], [send.output])
    with out.page("receive"):
        if got:
            with out.page("channel"):
                _take(out, receive, got, "read", "skip")
        else:
            out.step("from_device", [receive.entry], [receive.output])


def _take(out: Writer, ports: Ports, buffer: Buffer, if_full: str, if_empty: str) -> None:
    out.step(if_full, [ports.entry, buffer.full], [ports.output, buffer.empty])
    out.step(if_empty, [ports.entry, buffer.empty], [ports.output, buffer.empty])


def with_jam(text: str, page: str = "robot2.control.fetch.compute.f2") -> str:
    """Gives one partial function a way into a place that nothing leaves."""
    anchor = f'<transition id="{page}.store"/>'
    jam = (
        f'<transition id="{page}.overflow"/>',
        f'<place id="{page}.jammed"/>',
        f'<arc id="jam1" source="{page}.busy" target="{page}.overflow"/>',
        f'<arc id="jam2" source="{page}.overflow" target="{page}.jammed"/>',
    )
    return text.replace(anchor, "\n".join((*jam, anchor)))


if __name__ == "__main__":
    sys.stdout.write(robot())
