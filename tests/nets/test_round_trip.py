"""Whatever a net has, each format gives it back."""

import random
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from skillset_ls.petri.net import ANY_TIME, Arc, Interval, PetriNet, Place, Priority, Transition
from skillset_ls.petri.unfold import unfold
from skillset_ls.petri.writers import WRITERS
from tests.support import checking
from tests.support.command import run, write_files
from tests.support.nets import checked, net_of
from tests.support.random_skillsets import random_skillset

NAMES = ["a", "tr", "w", "2K", "é <&>", "{x}\\", "p'", "# @final", "arc-0", 'say "hi"']
PAGES = [(), (), ("arm",), ("arm", "left {hand}"), ("base", "arm")]
INTERVALS = [ANY_TIME, Interval(2), Interval(0, None, True), Interval(1, 1), Interval(1, 3, False, True)]


def random_net(seed):
    choose = random.Random(seed)
    names = choose.sample(NAMES, len(NAMES))
    places, transitions, is_timed = names[:5], names[5:], seed % 2

    def arcs():
        return tuple(Arc(p, choose.randint(1, 3)) for p in choose.sample(places, choose.randrange(3)))

    def transition(name):
        interval = choose.choice(INTERVALS) if is_timed else ANY_TIME
        return Transition(name, arcs(), arcs(), "", arcs(), arcs(), interval, choose.choice(PAGES))

    ranks = [Priority((name,), tuple(transitions[i + 1 :])) for i, name in enumerate(transitions[: seed % 5])]
    return PetriNet(
        choose.choice(NAMES),
        tuple(Place(name, choose.randrange(3), choose.choice(PAGES)) for name in places),
        tuple(map(transition, transitions)),
        () if is_timed else tuple(ranks),
        final_markings=tuple(tuple(Place(*arc) for arc in arcs()) for _ in range(seed % 3)),
        ends=((Place(places[0], seed % 4), Place(places[1], 1)),) * (seed % 5 == 0),
    )


def unordered(net):
    return replace(
        net,
        places=set(net.places),
        transitions=set(net.transitions),
        priorities={(a, b) for higher, lower in net.priorities for a in higher for b in lower},
        final_markings=set(net.final_markings),
    )


@pytest.mark.parametrize("form", ["net", "pnml"])
def test_a_written_net_reads_back(form):
    for seed in range(120):
        net = random_net(seed)
        assert unordered(net_of(WRITERS[form](net))) == unordered(net), seed


def test_only_the_prom_format_leaves_the_standard():
    net = net_of("# @page arm\ntr t a -> b\n# @final b\n# @final")
    for form, tags in (
        ("pnml", ["name", "page", "toolspecific"]),
        ("prom", ["name", "page", "finalmarkings", "toolspecific"]),
    ):
        (element,) = ElementTree.fromstring(WRITERS[form](net).encode())
        assert [child.tag.partition("}")[2] for child in element] == tags
    assert net_of(WRITERS["prom"](net)) == net.flat()


def test_an_export_warns_of_pages_unless_it_is_flat(tmp_path):
    text = "pl a (1)\n# @page arm\ntr t a -> b\ntr u b -> a"
    write_files(tmp_path, {"a.net": text})
    paged, flat = (run("export", "a.net", "--to", "pnml", *more, cwd=tmp_path) for more in ([], ["--flat"]))
    assert (paged.returncode, "--flat" in paged.stderr, flat.stderr) == (0, True, "")
    assert (net_of(paged.stdout).has_pages, flat.stdout.count("<page")) == (True, 1)
    assert net_of(flat.stdout) == net_of(text.replace("# @page arm", ""))


def test_dot_shows_every_feature():
    timed = WRITERS["dot"](net_of("# @page arm\ntr t ]1,2] a?2 b?-1 -> c\n# @final c"))
    for part in 'label="arm"', "]1,2]", '[arrowhead=dot, label="2"]', "[arrowhead=odot]", "marking: c (1)":
        assert part in timed
    assert r"a > b, c\nb > c" in WRITERS["dot"](net_of("pr a > b pr b > c"))


@pytest.mark.parametrize("form", ["net", "pnml"])
@pytest.mark.parametrize("seed", range(8))
def test_an_exported_skillset_has_the_skillsets_states(form, seed):
    text = random_skillset(seed)
    (folded,) = checking.analysed(text).nets()
    exported = WRITERS[form](unfold(folded, exit_places=False))
    assert checked(exported).models[0].fields["states"] == checking.checked(text).models[0].fields["states"]
