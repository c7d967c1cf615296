"""`skillset-ls generate`."""

import argparse
import sys
from pathlib import Path

from skillset_ls.api import InputError
from skillset_ls.budget import Budget
from skillset_ls.cli.batch import add_timeout_argument
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import refuse
from skillset_ls.cli.model_selection import HasErrors, add_model_arguments, plain_net, selected_net
from skillset_ls.cli.outcome import Failure
from skillset_ls.cli.terminal import YELLOW, Style
from skillset_ls.codegen import ada, cpp
from skillset_ls.codegen.ada_processes import decentralized
from skillset_ls.codegen.folder import Occupied, write_program
from skillset_ls.codegen.partition import Partition
from skillset_ls.codegen.program import Program, Unimplementable
from skillset_ls.codegen.sources import USER_FILE, Owners
from skillset_ls.petri.unfold import TooManyTransitions
from skillset_ls.text.decoding import cause_of
from skillset_ls.text.english import counted

_TARGETS = {"ada": ada.ADA, "cpp": cpp.CPP}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument("--to", required=True, choices=list(_TARGETS), help="Ada 95 or C++17")
    parser.add_argument(
        "--style",
        choices=["centralized", "decentralized"],
        default="centralized",
        help="one coordinator, or in Ada a task for each sequential process (default: %(default)s)",
    )
    parser.add_argument("-o", "--output", required=True, metavar="FOLDER", help="where the program goes")
    add_timeout_argument(parser, "the search for sequential processes")


def run(arguments: argparse.Namespace) -> int:
    path: str = arguments.file
    target = _TARGETS[arguments.to]

    def generate(owners: Owners) -> dict[str, str]:
        if arguments.style == "centralized":
            return ada.centralized(program, owners) if target is ada.ADA else cpp.centralized(program)
        if target is not ada.ADA:
            raise Unimplementable("The decentralized style rests on Ada's rendezvous. Use it with --to ada.")
        return decentralized(Partition(program, Budget(arguments.timeout)), owners)

    try:
        program = Program(plain_net(selected_net(arguments), exit_places=not arguments.no_exit_places))
        notes = write_program(Path(arguments.output), program, target, generate)
    except HasErrors as errors:
        return refuse(Failure(path, f"Nothing was generated, since {errors}.", ExitCode.FINDINGS))
    except (InputError, TooManyTransitions, Unimplementable) as error:
        return refuse(Failure(path, str(error)))
    except Occupied as error:
        return refuse(Failure(arguments.output, str(error)))
    except OSError as error:
        return refuse(Failure(arguments.output, f"The program could not be written. {cause_of(error)}"))

    for note in notes:
        sys.stderr.write(f"{Style.of(sys.stderr).paint('warning', YELLOW)}: {note}\n")
    print(f"Wrote the program to {arguments.output}. Build it there with: {target.build_command}")
    if program.levels:
        print(f"Your code goes in {USER_FILE}{target.suffixes[0]}.", end=" ")
        print(f"The checked times hold on {counted(program.net.cores, 'core')}, with real-time priorities.")
    else:
        print("The net has no '@code' transition, so the program has no body for you to fill in.")
    return ExitCode.OK
