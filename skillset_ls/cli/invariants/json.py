"""Invariants for scripts, with nothing cut."""

import json

from skillset_ls.petri.invariants.places import Conservativeness, PlaceInvariants
from skillset_ls.petri.invariants.processes import Cover
from skillset_ls.petri.invariants.transitions import TransitionInvariants
from skillset_ls.petri.net import PetriNet


def json_report(
    path: str,
    net: PetriNet,
    places: PlaceInvariants,
    conserved: Conservativeness,
    cover: Cover,
    transitions: TransitionInvariants,
) -> str:
    report = {
        "version": 1,
        "path": path,
        "name": net.name,
        "places": len(net.places),
        "transitions": len(net.transitions),
        "complete": not (places.limit or transitions.limit),
        "place_invariants": {
            "limit": places.limit,
            "minimal": [{"weights": weights, "tokens": tokens} for weights, tokens in places.minimal],
        },
        "conservativeness": {
            "kind": conserved.kind,
            "weights": conserved.witness.weights,
            "tokens": conserved.witness.tokens,
            "outside": conserved.outside,
        },
        "cover": {
            "processes": [{"places": p.places, "transitions": p.transitions} for p in cover.processes],
            "shared": cover.shared,
            "uncovered": cover.uncovered,
            "other_places": cover.other_places,
        },
        "transition_invariants": {
            "limit": transitions.limit,
            "minimal": transitions.minimal,
            "alike": transitions.alike,
            "expanded_count": str(transitions.expanded_count),
            "outside": transitions.outside,
        },
    }
    return json.dumps(report, indent=2) + "\n"
