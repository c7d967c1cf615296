import json
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from skillset_ls.petri.net import Arc, PetriNet, Place, Priority, Transition
from skillset_ls.petri.writers import WRITERS
from tests.support.token_game import TokenGame

ODD = 'a <b> &amp; "c" {d} \\N é\\'
NET = PetriNet(
    ODD,
    (Place("parts", 3), Place("pl"), Place(ODD, 1), Place("1st")),
    (
        Transition("pack", (Arc("parts", 2), Arc(ODD)), (Arc("pl", 4),), "event.pack"),
        Transition("arc-0", (Arc("parts"),), (Arc("1st"),)),
        Transition("node", (Arc("1st"),), ()),
    ),
    (Priority(("pack",), ("arc-0", "node")),),
    ("event.never",),
)
ARCS = {
    ("parts", "pack", 2),
    (ODD, "pack", 1),
    ("pack", "pl", 4),
    ("parts", "arc-0", 1),
    ("arc-0", "1st", 1),
    ("1st", "node", 1),
}


def test_tina_keeps_names_weights_and_priorities():
    text = WRITERS["net"](NET)
    assert "pl {pl}\n" in text
    assert [line for line in text.splitlines() if line.startswith("pr")] == ["pr pack > {arc-0} node"]
    game = TokenGame(text)
    assert (game.name, game.places, game.steps) == (
        ODD,
        {place.name: place.tokens for place in NET.places},
        ["event.pack", "event.never"],
    )
    arcs = {(place, name, w) for name, t in game.transitions.items() for place, w in t.takes.items()}
    arcs |= {(name, place, w) for name, t in game.transitions.items() for place, w in t.gives.items()}
    assert arcs == ARCS
    assert list(game.moves(game.initial)) == [("pack", ("parts", "pl", "pl", "pl", "pl"))]


def test_pnml_keeps_names_weights_and_priorities():
    root = ElementTree.fromstring(WRITERS["pnml"](NET).encode())
    ids = [node.get("id") for node in root.iterfind(".//*[@id]")]
    assert len(ids) == len(set(ids))
    names = {node.get("id"): node.findtext("{*}name/{*}text") for node in root.iterfind(".//*[@id]")}
    assert names["net-0"] == ODD
    assert {
        names[place.get("id")]: int(place.findtext("{*}initialMarking/{*}text", "0"))
        for place in root.iterfind(".//{*}place")
    } == {place.name: place.tokens for place in NET.places}
    assert {
        (names[arc.get("source")], names[arc.get("target")], int(arc.findtext("{*}inscription/{*}text", "1")))
        for arc in root.iterfind(".//{*}arc")
    } == ARCS
    priority = root.find("{*}net/{*}toolspecific/{*}priority")
    assert [[names[each] for each in side.text.split()] for side in priority] == [["pack"], ["arc-0", "node"]]


def test_pnml_stays_well_formed_with_control_characters():
    root = ElementTree.fromstring(WRITERS["pnml"](PetriNet("a\0b", (), ())).encode())
    assert root.findtext("{*}net/{*}name/{*}text") == "a\ufffdb"


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_draws_names_weights_and_priorities():
    run = subprocess.run(["dot", "-Tjson"], input=WRITERS["dot"](NET).encode(), capture_output=True)
    assert (run.returncode, run.stderr) == (0, b"")
    graph = json.loads(run.stdout)

    def drawn(item):
        return [command["text"] for command in item.get("_ldraw_", []) if command["op"] == "T"]

    nodes = graph["objects"]
    assert [ODD, "(1)"] in map(drawn, nodes)
    assert {
        (drawn(nodes[edge["tail"]])[0], drawn(nodes[edge["head"]])[0], int(edge.get("label") or 1))
        for edge in graph["edges"]
    } == ARCS
    assert [node["name"] for node in nodes if node.get("fillcolor") == "orange"] == ["pack"]
    assert drawn(graph) == [ODD, "Orange transitions have priority."]
