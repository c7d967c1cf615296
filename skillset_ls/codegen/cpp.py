"""C++17, in the centralized style."""

import re
from collections.abc import Collection, Iterable

from skillset_ls.codegen.program import NANOSECONDS, Program, arcs_by_kind, trace_line
from skillset_ls.codegen.sources import USER_FILE, Target, filled, filled_folder
from skillset_ls.petri.net import Transition

_WIDTH = 110
_COMMENT_OR_STRING = re.compile(r'//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\\n])*"')


def centralized(program: Program) -> dict[str, str]:
    net, stems = program.net, program.stems
    code = [stems[name] for name in program.levels]
    return filled_folder(
        "cpp",
        places=_lines(f"p_{stems[place.name]}," for place in program.places),
        transitions=_lines(f"t_{stems[t.name]}," for t in net.transitions),
        marking=_lines(f"{place.tokens},  // p_{stems[place.name]}" for place in program.places),
        rules=_lines(line for t in net.transitions for line in _rule(program, t)),
        priorities=_block(f"{{t_{stems[high]}, t_{stems[low]}}}," for high, low in program.priorities),
        deadlines=_block(
            f"{{t_{stems[d.start]}, t_{stems[d.end]}, {_span(program.span(d.within))}}},"
            for d in net.deadlines
        ),
        declarations=_block((f"{_signature(stem)};" for stem in code), indent=""),
        workers=_block(f"add_worker(net::t_{stem}, actions::run_{stem});" for stem in code),
        control_level=program.control_level,
    )


def _rule(program: Program, transition: Transition) -> list[str]:
    most, level = program.most(transition), program.levels.get(transition.name, "not_code")
    interval = f"{_span(program.least(transition))}, {'unbounded' if most is None else _span(most)}"
    head = f"{{{_string(transition.name)}, {interval}, {level},"
    arcs = [
        f"{{ArcKind::{kind}, p_{program.stems[arc.place]}, {arc.weight}}}"
        for kind, arc in arcs_by_kind(transition)
    ]
    together = ", ".join(arcs)
    separator = ", " if len(together) < _WIDTH - 10 else ",\n  "
    return [head, *f" {{{separator.join(arcs)}}}}},".splitlines()]


def _user_file(program: Program, stem: str, names: Collection[str]) -> str:
    bodies = "".join(
        f"\n{_signature(program.stems[t.name])} {{\n"
        f"    use_processor({_span(program.least(t))}, cancellation);\n}}\n"
        for t in program.net.transitions
        if t.name in names
    )
    return filled("cpp", "actions.user" if stem == USER_FILE else "more_actions.user", bodies=bodies)


def _defines(source: str, stem: str) -> bool:
    return bool(re.search(rf"\brun_{stem}\s*\([^(){{}};]*\)[\w\s]*\{{", _COMMENT_OR_STRING.sub(" ", source)))


def _signature(stem: str) -> str:
    return f"void run_{stem}(const Cancellation& cancellation)"


def _span(nanoseconds: int) -> str:
    units = (unit for unit, size in NANOSECONDS.items() if nanoseconds % size == 0)
    unit = next(units, "ns")
    return f"{nanoseconds // NANOSECONDS.get(unit, 1)}{unit}"


def _string(name: str) -> str:
    # A question mark could begin a trigraph.
    escaped = (
        f"\\{chr(byte)}" if byte in b'"\\?' else chr(byte) if byte < 127 else f"\\{byte:o}"
        for byte in trace_line(name)
    )
    return f'"{"".join(escaped)}"'


def _lines(lines: Iterable[str], indent: str = "    ") -> str:
    return "\n".join(indent + line for line in lines)


def _block(lines: Iterable[str], indent: str = "    ") -> str:
    """Lines between braces, or nothing."""
    text = _lines(lines, indent)
    return text and f"\n{text}\n"


CPP = Target("//", (".cpp", ".hpp"), ".*", "g++ -std=c++17 -pthread *.cpp -o main", _defines, _user_file)
