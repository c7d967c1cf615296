"""What `tune` can search for in a net."""

from skillset_ls.language.tuning import TuneFlag


def _whole_step(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text)):
        raise ValueError("expected a whole number above 0")
    return int(text)


TRANSITION = TuneFlag("transition", "find the least period of this transition of a net", "NAME")
STEP = TuneFlag(
    "step", "try only the multiples of N as periods (default: 1)", "N", _whole_step, TRANSITION.name
)
PRIORITIES = TuneFlag("priorities", "find priorities for a net's '@code' that meet every deadline")
TUNE_FLAGS = (TRANSITION, STEP, PRIORITIES)
