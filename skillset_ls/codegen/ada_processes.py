"""Ada 95 in the decentralized style: a task for each sequential process."""

from collections.abc import Iterator

from skillset_ls.codegen.ada import common_files, marked
from skillset_ls.codegen.ada_text import WIDTH, aggregate, comment, duration, indented, positional
from skillset_ls.codegen.partition import Machine, Move, Partition
from skillset_ls.codegen.sources import Owners, filled_folder
from skillset_ls.petri.net import Transition
from skillset_ls.text.english import listed


def decentralized(partition: Partition, owners: Owners) -> dict[str, str]:
    program, writer = partition.program, _TaskWriter(partition)
    bodies = ["\n".join(indented(writer.body(machine))) for machine in partition.machines]
    declarations = ["\n".join(indented(writer.declaration(machine))) for machine in partition.machines]
    tasks = [writer.task(machine.number) for machine in partition.machines]
    shared = [(place.name, place.name in partition.shared) for place in program.places]
    units = ["Ada.Real_Time", "Net", *sorted(writer.units)]
    return common_files(program, owners) | filled_folder(
        "ada_decentralized",
        process_count=len(tasks),
        shared_places=aggregate(marked([*shared], program, False)),
        owners=aggregate(writer.ownership(t) for t in program.net.transitions),
        imports="\n".join(f"with {unit + ';':14} use {unit};" for unit in units)
        + "\nwith Monitor;\nwith System;",
        declarations="\n\n".join([*writer.objects(), *declarations]),
        bodies="\n\n".join(bodies),
        aborts="\n".join(indented((f"abort {task};" for task in tasks), 2)),
        terminated="\n        and ".join(f"{task}'Terminated" for task in tasks),
    )


class _TaskWriter:
    def __init__(self, partition: Partition) -> None:
        self.partition = partition
        self.program = partition.program
        self.stems = partition.program.stems
        self.units: set[str] = set()
        """The packages that the bodies written so far need."""
        self._objects: dict[str, list[str]] = {}
        """The protected objects that those bodies use, with their places."""

    def task(self, number: int) -> str:
        return f"Process_{self.stems[self.partition.machines[number - 1].label]}"

    def ownership(self, transition: Transition) -> str:
        parties = self.partition.parties[transition.name]
        members = f"{' | '.join(map(str, parties))} => True"
        if len(parties) < len(self.partition.machines):
            members += ", others => False"
        return f"T_{self.stems[transition.name]} => ({self.partition.leaders[transition.name]}, ({members}))"

    def objects(self) -> Iterator[str]:
        for name, places in self._objects.items():
            held = listed((f"P_{self.stems[place]}" for place in places), most=len(places) or 1)
            note = f"Holds {held}." if places else "Settles a choice or a rendezvous."
            yield f"{comment(note, 3)}\n   {name} : Shared;"

    def declaration(self, machine: Machine) -> list[str]:
        moves = (move for moves in machine.moves.values() for move in moves)
        followed = [move.transition for move in moves if not self._leads(machine, move)]
        return [
            f"task {self.task(machine.number)} is",
            "   pragma Priority (Control_Priority);",
            *(f"   entry Meet_{self.stems[t.name]} (Instant : Time);" for t in followed),
            f"end {self.task(machine.number)};",
        ]

    def body(self, machine: Machine) -> list[str]:
        states = [state for state, moves in machine.moves.items() if moves]
        moving = any(move.target != state for state in states for move in machine.moves[state])
        decides = any(self._decides(machine, machine.moves[state]) for state in states)
        asks = any(not self._is_plain(machine.moves[state]) for state in states)
        if asks:
            self.units.add("Partition")
        variables = [
            f"Me          : constant Process := {machine.number};" * asks,
            f"State       : Place := P_{self.stems[machine.initial]};" * moving,
            "Last_Update : Time;",
            "Fired       : Transition;" * decides,
        ]
        if moving:
            branches = []
            for state in states:
                branches += [f"when P_{self.stems[state]} =>", *indented(self._step(machine, state))]
            if len(states) < len(self.program.places):
                branches += ["when others =>", "   exit;"]
            step = ["case State is", *indented(branches), "end case;"]
        else:
            step = self._step(machine, machine.initial) if states else []
        return [
            f"task body {self.task(machine.number)} is",
            *indented(filter(None, variables)),
            "begin",
            "   Monitor.Await_Start (Last_Update);",
            *indented(["loop", *indented(step), "end loop;"] if step else []),
            "exception",
            "   when Error : others =>",
            "      Monitor.Fail (Error);",
            f"end {self.task(machine.number)};",
        ]

    def _step(self, machine: Machine, state: str) -> list[str]:
        moves = machine.moves[state]
        first = moves[0].transition
        if self._is_plain(moves):
            return [*self._plain_firing(first), *self._follow_up(machine, state, moves[0])]
        ways_out = positional([f"T_{self.stems[move.transition.name]}" for move in moves])
        alternatives = [self._follow_up(machine, state, move) for move in moves]
        if not self._decides(machine, moves):
            offer = _call(f"{self._object(first)}.Offer", ["Me"], ways_out, ["Last_Update"])
            if len(moves) == 1:
                return [offer, *alternatives[0]]
            lines = [line for each in alternatives for line in ("or", *indented(each))]
            return [offer, "select", *lines[1:], "end select;"]
        decision = _call("Decide", [self._object(first), "Me"], ways_out, ["Last_Update", "Fired"])
        if len(moves) == 1:
            return [decision, *alternatives[0]]
        branches = []
        for way_out, each in zip(ways_out, alternatives, strict=True):
            branches += [f"when {way_out} =>", *indented(each or ["null;"])]
        if len(moves) < len(self.program.net.transitions):
            branches += ["when others =>", "   raise Program_Error;"]
        return [decision, "case Fired is", *indented(branches), "end case;"]

    def _plain_firing(self, transition: Transition) -> Iterator[str]:
        literal, least = f"T_{self.stems[transition.name]}", self.program.least(transition)
        if transition.name in self.program.levels:
            self.units.add("Processes")
            yield f"Work ({literal}, Last_Update);"
        elif least:
            yield f"Last_Update := Last_Update + To_Time_Span ({duration(least)});"
            yield "delay until Last_Update;"
        receiver = (
            f"{self._object(transition)}.Fire" if self.partition.shared_places(transition) else "Monitor.Note"
        )
        yield f"{receiver} ({literal}, Last_Update);"

    def _follow_up(self, machine: Machine, state: str, move: Move) -> list[str]:
        """The rendezvous, if there is one, and the change of state."""
        name = move.transition.name
        entry = f"Meet_{self.stems[name]}"
        if self._leads(machine, move):
            followers = (party for party in self.partition.parties[name] if party != machine.number)
            lines = [f"{self.task(party)}.{entry} (Last_Update);" for party in followers]
        else:
            lines = [f"accept {entry} (Instant : Time) do", "   Last_Update := Instant;", f"end {entry};"]
        return lines if move.target == state else [*lines, f"State := P_{self.stems[move.target]};"]

    def _object(self, transition: Transition) -> str:
        groups = self.partition.groups
        members = [t for t in self.program.net.transitions if groups[t.name] == groups[transition.name]]
        places = list(dict.fromkeys(place for t in members for place in self.partition.shared_places(t)))
        name = f"Shared_{self.stems[places[0]]}" if places else f"Choice_{self.stems[members[0].name]}"
        self.units.add("Processes")
        self._objects[name] = places
        return name

    def _leads(self, machine: Machine, move: Move) -> bool:
        return self.partition.leaders[move.transition.name] == machine.number

    def _is_plain(self, moves: list[Move]) -> bool:
        return self.partition.is_unconditional(moves[0].transition)

    def _decides(self, machine: Machine, moves: list[Move]) -> bool:
        return not self._is_plain(moves) and any(self._leads(machine, move) for move in moves)


def _call(procedure: str, before: list[str], items: list[str], after: list[str]) -> str:
    """A call with a list of transitions among its arguments, on one line if that fits in a task's body."""
    line = f"{procedure} ({', '.join(before)}, ({', '.join(items)}), {', '.join(after)});"
    if len(line) <= WIDTH - 15:
        return line
    arguments = ", ".join(before), aggregate(items, 0), ", ".join(after)
    return f"{procedure}\n{aggregate(arguments, 2)};"
