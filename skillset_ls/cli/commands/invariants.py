"""`skillset-ls invariants`."""

import argparse
import sys

from skillset_ls.api import InputError
from skillset_ls.budget import Budget
from skillset_ls.cli.batch import add_timeout_argument
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import refuse
from skillset_ls.cli.invariants.json import json_report
from skillset_ls.cli.invariants.text import TextReport
from skillset_ls.cli.model_selection import HasErrors, add_model_arguments, plain_net, selected_net
from skillset_ls.cli.outcome import Failure
from skillset_ls.cli.terminal import Style
from skillset_ls.petri.invariants.places import conservativeness, place_invariants
from skillset_ls.petri.invariants.processes import cover
from skillset_ls.petri.invariants.transitions import transition_invariants
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.unfold import TooManyTransitions


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument("--format", choices=["text", "json"], default="text", help="(default: %(default)s)")
    add_timeout_argument(parser, "the search")


def run(arguments: argparse.Namespace) -> int:
    path: str = arguments.file
    try:
        model = selected_net(arguments)
        net = plain_net(model, exit_places=not arguments.no_exit_places)
    except HasErrors as errors:
        return refuse(Failure(path, f"No invariants were computed, since {errors}.", ExitCode.FINDINGS))
    except (InputError, TooManyTransitions) as error:
        return refuse(Failure(path, str(error)))
    return _report(path, net, Budget(arguments.timeout), as_json=arguments.format == "json")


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
