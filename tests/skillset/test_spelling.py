"""Corrections for unknown names."""

import pytest

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.fixes.spelling import respellings
from skillset_ls.text.spans import apply_edits


def offered(text):
    """The names, with a star on the preferred one."""
    document = read_document(text)
    (finding,) = document.findings
    fixes = respellings(document, finding)
    for fix in fixes:
        assert fix.title == f"Change '{finding.span.of(text)}' to '{fix.edits[0].new_text}'"
        assert not read_document(apply_edits(text, fix.edits)).findings
    return " ".join(fix.edits[0].new_text + "*" * fix.preferred for fix in fixes)


def resource(name, states):
    return f"resource {name} {{ state {{ {states} }} initial {states.split()[0]} transition all }}"


@pytest.mark.parametrize(
    ("typed", "states", "expected"),
    [
        ("Bussy", "Idle Busy", "Busy*"),
        ("Bsuy", "Idle Busy", "Busy*"),
        ("on", "On Off", "On*"),
        ("in_air", "InAir OnGround", "InAir*"),
        ("PowerOf", "PowerOn PowerOff", "PowerOn PowerOff"),
        ("Of", "Off Idle", "Off"),
        ("Unlocked", "Locked Open", "Locked"),
        ("Dock", "Lock Open", "Lock"),
        ("Bay2", "Bay1 Open", "Bay1"),
        ("BayB", "BayA Open", "BayA"),
        ("Init", "Initialized Lost", "Initialized"),
        ("Lane", "Lane123 Lane12 Lane1 Lane1234", "Lane1 Lane12 Lane123"),
        ("Flying", "Idle Busy", ""),
        ("C", "A B", ""),
    ],
)
def test_states(typed, states, expected):
    members = f"{resource('other', typed + ' Busyy')} {resource('r', states)}"
    assert offered(f"skillset s {{ {members} event e {{ effect r -> {typed} }} }}") == expected


@pytest.mark.parametrize(
    ("typed", "expected"), [("moton", "motion*"), ("battery", ""), ("motion_x", "motion")]
)
def test_resources_come_from_the_same_skillset(typed, expected):
    text = f"skillset s {{ event e {{ guard {typed} == On }} {resource('motion', 'On')} }}"
    assert offered(f"skillset t {{ {resource('batery', 'On')} }} {text}") == expected


def test_states_in_their_own_declaration():
    assert offered("skillset s { resource r { state { Idle } initial Idel transition all } }") == "Idle*"


def test_types():
    assert offered("type Float skillset s { data d: float }") == "Float*"
    assert offered("skillset t<Pos> { } skillset s<Pose> { skill go { input p: Posee } }") == "Pose*"


def test_other_findings_get_none():
    document = read_document("type Float type Float")
    assert respellings(document, document.findings[0]) == []
