"""Ada 95: the files that both styles have, and the centralized style."""

import re
import textwrap
from collections.abc import Collection

from skillset_ls.codegen.ada_text import aggregate, duration, indented, positional, string
from skillset_ls.codegen.program import Program, arcs_by_kind, trace_line
from skillset_ls.codegen.sources import NUMBERED_USER_FILE, USER_FILE, Owners, Target, filled, filled_folder
from skillset_ls.petri.net import Transition

_COMMENT_OR_STRING = re.compile(r'--.*|"[^"\n]*"')
# Ceiling locking, the standard's choice, fails where a process is root but may not change priorities.
_REAL_TIME_POLICY = """\
pragma Task_Dispatching_Policy (FIFO_Within_Priorities);
pragma Locking_Policy (Inheritance_Locking);

"""


def centralized(program: Program, owners: Owners) -> dict[str, str]:
    return common_files(program, owners) | filled_folder("ada_centralized")


def common_files(program: Program, owners: Owners) -> dict[str, str]:
    net, stems = program.net, program.stems
    priorities = [f"(T_{stems[higher]}, T_{stems[lower]})" for higher, lower in program.priorities]
    deadlines = [
        f"(T_{stems[d.start]}, T_{stems[d.end]}, {duration(program.span(d.within))})" for d in net.deadlines
    ]
    declarations = dict.fromkeys([USER_FILE, *owners.values()], "")
    calls = []
    for name in program.levels:
        declarations[owners[name]] += f"   procedure Run_{stems[name]};\n"
        calls += [f"when T_{stems[name]} =>", f"   {owners[name].title()}.Run_{stems[name]};"]
    if len(program.levels) < len(net.transitions):
        calls += ["when others =>", "   null;"]
    files = filled_folder(
        "ada",
        places=aggregate(f"P_{stems[place.name]}" for place in program.places),
        transitions=aggregate(f"T_{stems[t.name]}" for t in net.transitions),
        marking=aggregate(marked([(p.name, p.tokens) for p in program.places], program, 0)),
        rules=aggregate(_rule(program, t) for t in net.transitions),
        priorities=aggregate(positional(priorities, "(Transition'First, Transition'First)")),
        deadlines=aggregate(positional(deadlines, "(Transition'First, Transition'First, 0.0)")),
        control_level=program.control_level,
        declarations=(own := declarations.pop(USER_FILE)) and f"\n{own}",
        imports="".join(f"with {owner.title()};\n" for owner in dict.fromkeys(owners.values())),
        calls="\n".join(indented(calls, 2)),
        policy=_REAL_TIME_POLICY if program.levels else "",
    )
    for owner, text in declarations.items():
        files[f"{owner}.ads"] = f"package {owner.title()} is\n\n{text}\nend {owner.title()};\n"
    return files


def marked(values: list[tuple[str, object]], program: Program, default: object) -> list[str]:
    """The items of an array indexed by place."""
    items = [f"P_{program.stems[place]} => {value}" for place, value in values if value != default]
    return items if len(items) == len(values) else [*items, f"others => {default}"]


def _rule(program: Program, transition: Transition) -> str:
    most = program.most(transition)
    arcs = [
        f"({kind.title()}, P_{program.stems[arc.place]}, {arc.weight})"
        for kind, arc in arcs_by_kind(transition)
    ]
    name = textwrap.indent(string(trace_line(transition.name)), " " * 21).lstrip()
    fields = (
        f"Name  => new String'({name})",
        f"Least => {duration(program.least(transition))}",
        f"Most  => {'Unbounded' if most is None else duration(most)}",
        f"Level => {program.levels.get(transition.name, 'Not_Code')}",
        "Arcs  => new Arc_List'\n" + aggregate(positional(arcs, "(Takes, Place'First, 0)"), 2),
    )
    return f"T_{program.stems[transition.name]} =>\n{aggregate(fields, 2)}"


def _user_file(program: Program, stem: str, names: Collection[str]) -> str:
    bodies = "".join(
        f"\n   procedure Run_{program.stems[t.name]} is\n   begin\n"
        f"      Use_Processor ({duration(program.least(t))});\n   end Run_{program.stems[t.name]};\n"
        for t in program.net.transitions
        if t.name in names
    )
    return filled(
        "ada",
        "actions.user" if stem == USER_FILE else "more_actions.user",
        support=bodies and "\nwith Code_Support; use Code_Support;",
        bodies=bodies,
        package=stem.title(),
    )


def _defines(source: str, stem: str) -> bool:
    code = _COMMENT_OR_STRING.sub(" ", source)
    return bool(re.search(rf"\bprocedure\s+Run_{stem}\s+(?:is|renames|with)\b", code, re.IGNORECASE))


ADA = Target("-- ", (".adb", ".ads"), NUMBERED_USER_FILE, "gnatmake main", _defines, _user_file)
