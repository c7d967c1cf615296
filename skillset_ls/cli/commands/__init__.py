"""A module for each command, with `add_arguments(parser)` and `run(arguments) -> int`."""

COMMANDS = {
    "check": "check files and folders",
    "fix": "apply the preferred verified fixes in place",
    "format": "lay out files in the standard way",
    "export": "write a model's Petri net as PNML, Tina .net, DOT or Promela, or its schedule as SVG",
    "invariants": "list the invariants and sequential processes of a model's Petri net",
    "tune": "search for the least cores or period, or the priorities, that meet every deadline",
    "generate": "write an Ada or C++ program that plays a Time Petri net",
    "explain": "explain a finding's code, with an example and the remedy",
    "serve": "run the language server on standard input and output",
}
