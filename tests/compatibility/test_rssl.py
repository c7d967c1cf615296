"""What a report on an RSSL system promises."""

from tests.compatibility import surface

CODES = {"partner-ended", "dead-behaviour", "unconnected-buffer", "twice-connected-buffer"}
FIELDS = {"name": "orchard", "complete": True, "bounded": True, "one_safe": True, "deadlock": True}
FIELDS |= {"quasi_live": False, "live": False, "stuck_subsystems": ["arm::joints", "arm::planner"]}


def test_the_codes_keep_their_levels():
    levels = {**dict.fromkeys(CODES, "warning"), "not-a-state-machine": "error"}
    assert levels.items() <= surface.codes().items()


def test_the_example_keeps_its_report():
    result = surface.report("rssl/fruit_picker.rssl")
    (file,) = result["report"]["files"]
    assert (result["exit"], file["language"]) == (1, "rssl")
    assert FIELDS.items() <= file["models"][0].items()
    assert "states" in file["models"][0]
