"""Builds the system from its syntax tree, and finds what is wrong with its names, nets and buffers."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, TypeVar

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import BAD_DIRECTIVE, DUPLICATE_NAME, UNKNOWN_NAME, Rule
from skillset_ls.languages.rssl.model import (
    Behaviour,
    Buffer,
    Condition,
    Element,
    Mode,
    Port,
    Stage,
    Subsystem,
    System,
)
from skillset_ls.languages.rssl.rules import NOT_A_STATE_MACHINE, TWICE_CONNECTED_BUFFER, UNCONNECTED_BUFFER
from skillset_ls.syntax.spelling import closest
from skillset_ls.syntax.tree import Node, Token
from skillset_ls.text.english import counted, did_you_mean
from skillset_ls.text.spans import Span

_E = TypeVar("_E", bound=Element)
_NOUNS = {"CS": "control subsystem", "VE": "virtual effector", "VR": "virtual receptor"}
_BUFFERS = _OUTPUT, _MEMORY, _INPUT = "output buffer", "memory buffer", "input buffer"
_TIMEOUT = re.compile(r"[/*#\s]*@timeout\b(\s+[0-9]+(?:\.[0-9]+)?\s*[a-z]*[*/\s]*\Z)?")
_MOST_SUGGESTIONS = 100


class Resolution:
    """A name that the parser made up is empty, and is neither declared nor looked up."""

    def __init__(self, tree: Node, comments: Sequence[Token]) -> None:
        self.tree = tree
        self.findings: list[Finding] = []
        self.scopes: dict[Element, tuple[Element | None, str]] = {}
        """Each declaration, with its owner and the kind among which its name is unique."""
        self.uses: dict[Span, Element] = {}
        self._names: defaultdict[tuple[Element | None, str], dict[str, Any]] = defaultdict(dict)
        self._comments = comments
        self._timeouts = {each.span: match for each in comments if (match := _TIMEOUT.match(each.text))}
        self.system = self._declare(System, tree, None, "robotic system")
        robots = tree.nodes("robot")
        agents = [agent for robot in robots for agent in robot.nodes("agent")]
        for robot in robots:
            self._declare(Element, robot, self.system, "robot")
        for node in agents:
            agent = self._declare(Element, node, self.system, "agent")
            self.system.agents[agent] = [self._subsystem(each, agent) for each in node.nodes("subsystem")]
        blocks = [each for node in (tree, *robots, *agents) for each in node.nodes("channels")]
        blocks.sort(key=lambda block: block.start)
        connected = [self._channel(channel, block.span) for block in blocks for channel in block.nodes()]
        for buffer, (owner, _) in self.scopes.items() if all(connected) else ():
            if isinstance(buffer, Buffer) and buffer.noun != _MEMORY and not buffer.ports:
                fate = "nothing ever fills it" if buffer.noun == _INPUT else "its values go nowhere"
                message = f"The {buffer.noun} '{buffer.name}' of '{owner}' has no channel, so {fate}."
                self._report(UNCONNECTED_BUFFER, message, buffer.span)
        for span in self._timeouts:
            message = "This timeout has no effect. Write it as in '[BLOCKING /* @timeout 50 */]'."
            self._report(BAD_DIRECTIVE, message, span)

    def _report(self, rule: Rule, message: str, span: Span, **details: Any) -> None:
        self.findings.append(Finding(rule, message, span, subject=message, **details))

    def _declare(self, kind: type[_E], node: Node, owner: Element | None, noun: str, *rest: Any) -> _E:
        name = node.names[node.kind == "partial"]
        element = kind(name.text, noun, name.span, node.span, *rest)
        if name.text:
            scope = self.scopes[element] = owner, "subsystem" if kind is Subsystem else noun
            first = self._names[scope].setdefault(name.text, element)
            # Nothing refers to these, so equal names do no harm.
            if first is not element and node.kind not in ("partial", "function", "ending", "net"):
                message = f"The {scope[1]} '{name.text}' is declared twice."
                related = (Related("It is first declared here.", first.span),)
                self._report(DUPLICATE_NAME, message, name.span, related=related)
        return element

    def _find(self, name: Token, owner: Element | None, *nouns: str) -> Any:
        """None if the name, or its owner, is unknown."""
        if not (owner and name.text):
            return None
        scopes = [self._names[owner, noun] for noun in nouns]
        if found := next((scope[name.text] for scope in scopes if name.text in scope), None):
            self.uses[name.span] = found
            return found
        known = (each for scope in scopes for each in scope)
        guess = closest(name.text, known) if len(self.findings) < _MOST_SUGGESTIONS else None
        title, noun = owner if isinstance(owner, Subsystem) else owner.name, nouns[0]
        message = f"'{title}' has no {'buffer' if nouns[1:] else noun} '{name.text}'."
        other = next((each for each in _BUFFERS if name.text in self._names[owner, each]), None)
        if other and noun in _BUFFERS:
            guess = None
            message += f" That is its {other}, and a channel leads from an output buffer to an input buffer."
        message += did_you_mean(guess)
        # The buffers of a function play no part in the net.
        self._report(UNKNOWN_NAME, message, name.span, suggestion=guess, spares_model=len(nouns) > 1)
        return None

    def _subsystem(self, node: Node, agent: Element) -> Subsystem:
        subsystem = self._declare(Subsystem, node, agent, _NOUNS[node.children[0].kind], agent.name)
        for block in node.nodes("buffers"):
            noun = block.children[0].kind.lower().replace("_", " ")
            for entry in block.nodes():
                data_type = "".join(token.text for token in entry.nodes()[0].tokens())
                self._declare(Buffer, entry, subsystem, noun, data_type)
        subsystem.behaviours = [self._behaviour(each, subsystem) for each in node.nodes("behaviour")]
        conditions = {
            self._declare(Element, each, subsystem, "initial condition"): _condition(each)
            for each in node.nodes("condition")
        }
        nets = node.nodes("net")
        if len(nets) != 1:
            message = f"'{subsystem}' has {len(nets) or 'no'} PETRI_NET blocks, but needs exactly one."
            self._report(NOT_A_STATE_MACHINE, message, nets[1].name.span if nets else subsystem.span)
        for net in nets:
            self._net(net, subsystem, conditions)
        return subsystem

    def _behaviour(self, node: Node, subsystem: Subsystem) -> Behaviour:
        values = {_condition(each) for each in node.nodes("ending")}
        ends = True if True in values else None if None in values else False
        behaviour = self._declare(Behaviour, node, subsystem, "behaviour", ends)
        for block in node.nodes():
            self._declare(Element, block, behaviour, block.children[0].kind.lower().replace("_", " "))
            for partial in block.nodes():
                behaviour.functions.append(self._declare(Element, partial, behaviour, "partial function"))
                output, _, *inputs = partial.names
                self._find(output, subsystem, *_BUFFERS)
                for name in inputs:
                    self._find(name, subsystem, *reversed(_BUFFERS))
        return behaviour

    def _net(self, node: Node, subsystem: Subsystem, conditions: dict[Element, Condition]) -> None:
        net, marked = self._declare(Element, node, subsystem, "net"), []
        for place in node.nodes("place"):
            behaviour = self._find(place.names[1], subsystem, "behaviour")
            stage = self._declare(Stage, place, net, "place", behaviour)
            tokens = place.own_tokens[1].text.lstrip("0")
            marked += [stage] * (1 if tokens == "1" else 2 * bool(tokens))
            subsystem.stages.insert(0 if tokens else len(subsystem.stages), stage)
        if len(marked) != 1:
            message = f"The net of '{subsystem}' has {'more than one' if marked else 'no'} token. It needs "
            message += "exactly one, in the place of the behaviour that runs first."
            self._report(NOT_A_STATE_MACHINE, message, marked[1].span if marked else net.span)
        switches = {self._declare(Element, t, net, "transition"): t for t in node.nodes("transition")}
        arcs: defaultdict[tuple[Element | None, str], list[Stage]] = defaultdict(list)
        for left, arrow, right, _ in (edge.own_tokens for edge in node.nodes("edge")):
            arcs[self._find(right, net, "transition"), arrow.kind].append(self._find(left, net, "place"))
        is_resolved = all(switch and all(stages) for (switch, _), stages in arcs.items())
        for switch, entry in switches.items():
            condition = conditions.get(self._find(entry.names[1], subsystem, "initial condition"))
            sources, targets = arcs[switch, "->"], arcs[switch, "<-"]
            if not is_resolved or not switch.name:
                continue
            if len(sources) != 1 or len(targets) != 1 or sources == targets:
                shape = (
                    f"has {counted(len(sources), 'input place')} and {counted(len(targets), 'output place')}"
                )
                fault = (
                    f"leads back to '{sources[0].name}'" if sources == targets[:1] == targets != [] else shape
                )
                message = f"Transition '{switch.name}' {fault}, but must lead from one place to one other."
                self._report(NOT_A_STATE_MACHINE, message, switch.span)
            elif condition is not False and sources[0].behaviour and sources[0].behaviour.ends is not False:
                sources[0].switches[switch] = targets[0]

    def _channel(self, node: Node, block: Span) -> bool:
        """Whether both of its ends are known."""
        sender, receiver = (self._port(node, sends, block) for sends in (True, False))
        if not (sender and receiver):
            return False
        sender.peer, receiver.peer = receiver, sender
        for port in (sender, receiver):
            if earlier := port.buffer.ports:
                message = (
                    f"'{port}' is already connected to '{earlier[0].peer}'. A buffer serves one channel."
                )
                related = (Related("Its first channel is here.", earlier[0].span),)
                self._report(TWICE_CONNECTED_BUFFER, message, port.span, related=related)
            port.buffer.ports.append(port)
            port.subsystem.ports.append(port)
        return True

    def _port(self, channel: Node, sends: bool, block: Span) -> Port | None:
        node = channel.nodes()[not sends]
        agent, _, name, _, buffer_name, opening, word, closing = node.own_tokens
        mode = Mode.BLOCKING if word.kind == "BLOCKING" else Mode.NON_BLOCKING
        first, last = (
            bisect_left(self._comments, t.start, key=lambda c: c.start) for t in (opening, closing)
        )
        for comment in self._comments[first:last]:
            if mode is Mode.BLOCKING and (match := self._timeouts.get(comment.span)) and match[1]:
                mode = Mode.TIMEOUT
                del self._timeouts[comment.span]
        subsystem = self._find(name, self._find(agent, self.system, "agent"), "subsystem")
        buffer = self._find(buffer_name, subsystem, _OUTPUT if sends else _INPUT)
        return (
            Port(subsystem, buffer, sends, mode, node.span, word.span, channel.span, block)
            if buffer
            else None
        )


def _condition(node: Node) -> Condition:
    code = next(token.text for token in node.own_tokens if token.kind == "CODE")
    return {"true": True, "false": False}.get(code.removeprefix("CODE").removesuffix("END_CODE").strip())
