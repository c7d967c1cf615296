"""The Model Checking Contest's nets, against its verdicts: `python -m benchmarks.contest NETS_FOLDER`."""

import argparse
import json
import sys
import time
from pathlib import Path

import psutil

from skillset_ls import Checker


def processor_seconds() -> float:
    """Of this process and its workers, those that have ended included."""
    own = psutil.Process()
    return sum(sum(each.cpu_times()[:4]) for each in (own, *own.children()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="has expected.json")
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--only", nargs="*", default=[""], metavar="WORD", help="the nets with such a name")
    arguments = parser.parse_args()
    expected = json.loads((arguments.folder / "expected.json").read_text())
    names = [
        name for name in expected if name.startswith("mcc/") and any(word in name for word in arguments.only)
    ]
    complete = wrong = 0
    with Checker(timeout=arguments.timeout) as checker:
        for name in names:
            started, used = time.perf_counter(), processor_seconds()
            (model,) = checker.check_file(arguments.folder / name).models
            differing = [
                key for key, value in expected[name].items() if model.fields[key] not in (None, value)
            ]
            complete += model.complete
            wrong += bool(differing)
            verdict = f"WRONG {differing}" if differing else "complete" if model.complete else "incomplete"
            times = (
                f"{time.perf_counter() - started:5.1f} s, {processor_seconds() - used:5.1f} s of processor"
            )
            print(f"{Path(name).stem:40} {times}  {verdict}", flush=True)
    print(f"{complete} of {len(names)} complete, {wrong} wrong")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
