"""The six layers of a system's net: system, agent, subsystem, behaviour, action, and function or channel."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from skillset_ls.diagnostics.findings import TraceStep
from skillset_ls.language.petri_net.located import LocatedNet, Site
from skillset_ls.languages.rssl.model import Element, Mode, Port, Stage, Subsystem, System
from skillset_ls.petri.naming import unused_name
from skillset_ls.petri.net import Arc, PagePath, PetriNet, Place, Transition

_Part = tuple[str, Element | Port, Callable[["_Page"], None]]
"""The name of a page, what it stands for, and what fills it."""


class _Page(NamedTuple):
    path: PagePath
    origin: Element | Port
    entry: str
    output: str


class LayeredNet:
    """Of the transitions that compete for a token, the one that lets the subsystem run longest is first."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.steps: dict[str, TraceStep] = {}
        self.origins: dict[str, Element | Port] = {}
        """What each transition stands for. One that repeats a behaviour stands for its stage."""
        self.waits: dict[str, Port] = {}
        """The places in which a token waits for a channel with no timeout."""
        self.ports: dict[Subsystem, tuple[str, str]] = {}
        """The input and the output place of each subsystem's page."""
        self._places: list[Place] = []
        self._transitions: list[Transition] = []
        self._sites: dict[str, Site] = {}
        self._pages: dict[PagePath, Site] = {}
        self._channels: dict[Port, tuple[str, str]] = {}
        root = _Page((), system, "", "")
        root = root._replace(entry=self._place(root, "start", 1), output=self._place(root, "end"))
        agents = [(a.name, a, partial(self._agent, subsystems)) for a, subsystems in system.agents.items()]
        self._in_parallel(root, agents, f"'{system.name}' starts", f"'{system.name}' ends", forks=True)
        ends = ((Place(root.output, 1),),)
        self.net = PetriNet(system.name, tuple(self._places), tuple(self._transitions), ends=ends)
        self.located = LocatedNet(self.net, True, _site(system, system.name), self._sites, self._pages)

    def _name(self, page: _Page, label: str, event: str = "") -> str:
        name = unused_name(".".join((*page.path, label)), self._sites)
        self._sites[name] = _site(page.origin, label)._replace(event=event)
        return name

    def _place(self, page: _Page, label: str, tokens: int = 0) -> str:
        self._places.append(Place(self._name(page, label), tokens, page.path))
        return self._places[-1].name

    def _step(self, page: _Page, label: str, words: str, *arcs: Sequence[str]) -> None:
        """The arcs are the inputs, the outputs and maybe the inhibitors. The first input is the control."""
        inputs, outputs, *bans = (tuple(map(Arc, places)) for places in arcs)
        name = self._name(page, label, words)
        inhibitors = bans[0] if bans else ()
        self._transitions.append(Transition(name, inputs, outputs, inhibitors=inhibitors, page=page.path))
        self.steps[name], self.origins[name] = TraceStep(name, page.origin.span, words), page.origin

    def _inner(self, page: _Page, name: str, origin: Element | Port, *ports: str) -> _Page:
        path, outer = (*page.path, name), page._replace(origin=origin)
        self._pages[path] = _site(origin, name)
        return _Page(path, origin, *(ports or [self._place(outer, f"{name}_{e}") for e in ("in", "out")]))

    def _in_parallel(
        self, page: _Page, parts: Sequence[_Part], begins: str, ends: str, *, forks: bool = False
    ) -> None:
        if not parts:
            self._step(page, "skip", ends, [page.entry], [page.output])
        elif len(parts) == 1 and not forks:
            name, origin, fill = parts[0]
            fill(self._inner(page, name, origin, page.entry, page.output))
        else:
            inner = [self._inner(page, name, origin) for name, origin, _ in parts]
            self._step(page, "fork", begins, [page.entry], [each.entry for each in inner])
            for (_, _, fill), each in zip(parts, inner, strict=True):
                fill(each)
            self._step(page, "join", ends, [each.output for each in inner], [page.output])

    def _agent(self, subsystems: Sequence[Subsystem], page: _Page) -> None:
        parts = [(each.name, each, partial(self._subsystem, each)) for each in subsystems]
        self._in_parallel(page, parts, *(f"agent {page.path[0]} {v}" for v in ("starts", "ends")), forks=True)

    def _subsystem(self, who: Subsystem, page: _Page) -> None:
        self.ports[who] = page.entry, page.output
        pages = {stage: self._inner(page, stage.name, stage.behaviour) for stage in who.stages}
        first = who.stages[0]
        self._step(page, "start", f"{who} starts {first.behaviour.name}", [page.entry], [pages[first].entry])
        for stage, own in pages.items():
            self._behaviour(who, stage, own)
            for switch, to in sorted(stage.switches.items(), key=lambda item: -who.rounds_left[item[1]]):
                words = f"{who} switches to {to.behaviour.name}"
                self._step(page._replace(origin=switch), switch.name, words, [own.output], [pages[to].entry])
            if not stage.switches:
                self._step(page, f"{stage.name}_stop", f"{who} ends", [own.output], [page.output])

    def _behaviour(self, who: Subsystem, stage: Stage, page: _Page) -> None:
        behaviour = stage.behaviour
        computed, sent, due, received = (
            self._place(page, p) for p in ("computed", "sent", "due", "received")
        )
        functions = [(each.name, each, partial(self._function, who)) for each in behaviour.functions]
        compute = self._inner(page, "compute", behaviour, page.entry, computed)
        self._in_parallel(compute, functions, f"{who} begins to compute", f"{who} has computed")
        sends = [(port.buffer.name, port, partial(self._send, port)) for port in who.ports if port.sends]
        send = self._inner(page, "send", behaviour, computed, sent)
        self._in_parallel(send, sends, f"{who} begins to send", f"{who} has nothing more to send")
        self._step(page, "tick", f"{who} advances its time", [sent], [due])
        reads = [(p.buffer.name, p, partial(self._receive, p)) for p in who.ports if not p.sends]
        receive = self._inner(page, "receive", behaviour, due, received)
        self._in_parallel(receive, reads, f"{who} begins to receive", f"{who} has nothing more to receive")
        if behaviour.ends is not True:
            words = f"{who} repeats {behaviour.name}"
            self._step(page._replace(origin=stage), "repeat", words, [received], [page.entry])
        if behaviour.ends is not False:
            self._step(page, "finish", f"{who} finishes {behaviour.name}", [received], [page.output])

    def _function(self, who: Subsystem, page: _Page) -> None:
        self._step(page, "run", f"{who} computes {page.path[-1]}", [page.entry], [page.output])

    def _channel(self, sender: Port) -> tuple[str, str]:
        """Its data and its receipt place. They lie in the innermost page that has both ends."""
        if sender not in self._channels:
            who = sender.subsystem
            path = (who.agent,) if who.agent == sender.partner.agent else ()
            page, name = _Page(path, sender, "", ""), f"{who.name if path else who}.{sender.buffer.name}"
            data, receipt = (self._place(page, f"{name}_{p}".replace("::", ".")) for p in ("data", "receipt"))
            self._channels[sender] = data, receipt
        return self._channels[sender]

    def _send(self, port: Port, page: _Page) -> None:
        (data, receipt), who, what = self._channel(port), port.subsystem, port.buffer.name
        after = page.output if port.mode is Mode.NON_BLOCKING else self._place(page, "waiting")
        words = f"{who} sends {what} to {port.partner}"
        self._step(page, "put", words, [page.entry], [after, data], [data])
        self._step(page, "replace", f"{words}, replacing an unread value", [page.entry, data], [after, data])
        if port.mode is not Mode.NON_BLOCKING:
            self._step(page, "confirm", f"{who} gets the receipt for {what}", [after, receipt], [page.output])
            self._wait(port, page, after)

    def _receive(self, port: Port, page: _Page) -> None:
        (data, receipt), who, what = self._channel(port.peer), port.subsystem, port.buffer.name
        words, outputs = f"{who} receives {what} from {port.partner}", [page.output, receipt]
        self._step(page, "take", words, [page.entry, data], outputs, [receipt])
        self._step(page, "take_again", words, [page.entry, data, receipt], outputs)
        if port.mode is Mode.NON_BLOCKING:
            self._step(page, "skip", f"{who} finds no new {what}", [page.entry], [page.output], [data])
        else:
            self._wait(port, page, page.entry)

    def _wait(self, port: Port, page: _Page, place: str) -> None:
        if port.blocks:
            self.waits[place] = port
        else:
            words = f"{port.subsystem} times out on {port.buffer.name}"
            self._step(page, "time_out", words, [place], [page.output])


def _site(origin: Element | Port, label: str) -> Site:
    return Site(origin.span, origin.extent if isinstance(origin, Element) else origin.span, label)
