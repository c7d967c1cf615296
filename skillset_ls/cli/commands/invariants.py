"""`skillset-ls invariants`."""

import argparse
import sys

from skillset_ls.api import InputError
from skillset_ls.budget import DEFAULT_SECONDS, Budget
from skillset_ls.cli.batch import positive_number
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import failure_text
from skillset_ls.cli.invariants.json import json_report
from skillset_ls.cli.invariants.text import TextReport
from skillset_ls.cli.model_selection import HasErrors, plain_net, selected_net
from skillset_ls.cli.outcome import Failure
from skillset_ls.cli.terminal import Style
from skillset_ls.petri.invariants.places import conservativeness, place_invariants
from skillset_ls.petri.invariants.processes import cover
from skillset_ls.petri.invariants.transitions import transition_invariants
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.unfold import TooManyTransitions


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file that declares the model")
    parser.add_argument("--model", metavar="NAME", help="the model, when the file has several")
    parser.add_argument("--format", choices=["text", "json"], default="text", help="(default: %(default)s)")
    parser.add_argument(
        "--timeout",
        type=positive_number,
        default=DEFAULT_SECONDS,
        metavar="SECONDS",
        help="the time limit for the search (default: %(default)g)",
    )
    parser.add_argument("--no-events", action="store_true", help="leave out the events' transitions")
    parser.add_argument(
        "--no-exit-places", action="store_true", help="return a skill straight to idle when it ends"
    )


def run(arguments: argparse.Namespace) -> int:
    path: str = arguments.file
    try:
        model = selected_net(path, arguments.model, events=not arguments.no_events)
        net = plain_net(model, exit_places=not arguments.no_exit_places)
    except HasErrors as errors:
        failure = Failure(path, f"No invariants were computed, since {errors}.", ExitCode.FINDINGS)
    except (InputError, TooManyTransitions) as error:
        failure = Failure(path, str(error))
    else:
        return _report(path, net, Budget(arguments.timeout), as_json=arguments.format == "json")
    sys.stderr.write(failure_text(failure, Style.of(sys.stderr)))
    return failure.exit_code


def _report(path: str, net: PetriNet, budget: Budget, *, as_json: bool) -> int:
    text = TextReport(Style.of(sys.stdout))
    places = place_invariants(net, budget)
    conserved, processes = conservativeness(net, places), cover(net, places.minimal)
    if not as_json:
        # Transition invariants can take far longer, so the reader gets this part first.
        print(text.places(net, places, conserved, processes), end="", flush=True)
    transitions = transition_invariants(net, budget)
    if as_json:
        sys.stdout.write(json_report(path, net, places, conserved, processes, transitions))
    else:
        sys.stdout.write(text.transitions(transitions))
    return ExitCode.INCOMPLETE if places.limit or transitions.limit else ExitCode.OK
