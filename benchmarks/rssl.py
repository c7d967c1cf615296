"""Times the check of generated RSSL systems as large as the robot of Figat and Zieliński, and ten times that.

python -m benchmarks.rssl
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from skillset_ls.petri.net import PetriNet
from skillset_ls.registry import LANGUAGES

TARGETS = {1_168: 2.0, 11_680: 20.0}
"""The seconds that the whole command may take, by the fewest places."""
_BEHAVIOURS = """
  INITIAL_CONDITION ready CODE ready() END_CODE; END_INITIAL_CONDITION
  BEHAVIOUR
    idle TERMINAL_CONDITION asked CODE asked() END_CODE END_TERMINAL_CONDITION;
    work TERMINAL_CONDITION done CODE done() END_CODE END_TERMINAL_CONDITION;
  END_BEHAVIOUR
  PETRI_NET main PLACES idling 1 idle; working 0 work; END_PLACES
    TRANSITIONS begin ready; {} END_TRANSITIONS EDGES idling -> begin; working <- begin; {} END_EDGES
  END_PETRI_NET
"""
_ENDLESS = _BEHAVIOURS.format("rest ready;", "working -> rest; idling <- rest;")
_ENDING = _BEHAVIOURS.format("", "")


def team(agents: int, *, is_one_group: bool, is_faulty: bool) -> str:
    """Each agent has two effectors and two receptors around its control subsystem, which tells the next.

    In a faulty team, every other agent has a receptor that ends.
    """
    lines, wait, go = ["ROBOTIC_SYSTEM team ROBOT_SYSTEM robots"], "BLOCKING", "NON-BLOCKING"
    for number in range(agents):
        agent = f"a{number}"
        channels = [("ctl", f"ve{n}", f"goal{n}", wait, wait) for n in (0, 1)]
        channels += [(f"ve{n}", "ctl", f"pose{n}", go, wait) for n in (0, 1)]
        channels += [("vr0", "ctl", "image", go, wait), ("vr1", "ctl", "scan", wait, wait)]
        lines.append(f"AGENT {agent}")
        for name in ("ctl", "ve0", "ve1", "vr0", "vr1"):
            kind = "CS" if name == "ctl" else name[:2].upper()
            lines.append(f"{kind} {name} 100")
            for side, block, linked in ((0, "OUTPUT", number + 1 < agents), (1, "INPUT", number > 0)):
                buffers = [each[2] for each in channels if each[side] == name]
                buffers += ["news"] * (linked and name == "ctl")
                lines.append(
                    f"  {block}_BUFFER {''.join(f'int {b} link; ' for b in buffers)}END_{block}_BUFFER"
                )
            lines += [_ENDING if is_faulty and name == "vr0" and number % 2 else _ENDLESS, f"END_{kind}"]
        lines.append("COMMUNICATION_CHANNEL")
        lines += (f"  {agent}::{a}::{b}[{m}] -> {agent}::{z}::{b}[{n}];" for a, z, b, m, n in channels)
        if number:
            mode = wait if is_one_group else go
            lines.append(f"  a{number - 1}::ctl::news[{mode}] -> {agent}::ctl::news[{mode}];")
        lines.append("END_COMMUNICATION_CHANNEL END_AGENT")
    return "\n".join([*lines, "END_ROBOT_SYSTEM END_ROBOTIC_SYSTEM\n"])


def places(text: str) -> int:
    (net,) = LANGUAGES["rssl"].analyse(text).nets()
    assert isinstance(net, PetriNet)
    return len(net.places)


def command(text: str, *flags: str) -> tuple[float, float, int]:
    """The wall-clock and the processor time of `check`, and the number of stuck subsystems."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "team.rssl")).write_text(text)
        call = [sys.executable, "-m", "skillset_ls", "check", "--format", "json", *flags, str(path)]
        start, used = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        output = subprocess.run(call, capture_output=True, check=False).stdout
        seconds, total = time.perf_counter() - start, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    return seconds, total - used, len(json.loads(output)["files"][0]["models"][0]["stuck_subsystems"])


def main() -> None:
    each = places(team(20, is_one_group=False, is_faulty=False)) // 20
    for size, target in TARGETS.items():
        for is_one_group in (False, True):
            for is_faulty in (False, True):
                text = team(size // each + 1, is_one_group=is_one_group, is_faulty=is_faulty)
                (seconds, used, stuck), quick = command(text), command(text, "--no-fixes")
                print(
                    f"{places(text):,} places, {'one group' if is_one_group else 'a group an agent'}, "
                    f"{stuck} stuck: {seconds:.2f} s ({seconds / target:.0%} of {target:g} s; processor "
                    f"{used:.2f} s), without fixes {quick[0]:.2f} s (processor {quick[1]:.2f} s)",
                    flush=True,
                )


if __name__ == "__main__":
    main()
