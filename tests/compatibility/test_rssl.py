"""What a report on an RSSL system promises."""

from tests.compatibility import surface

FIELDS = {"name": "orchard", "complete": True, "bounded": True, "one_safe": True, "deadlock": True}
FIELDS |= {"quasi_live": False, "live": False, "stuck_subsystems": ["arm::joints", "arm::planner"]}


def test_the_example_keeps_its_report():
    result = surface.report("rssl/fruit_picker.rssl")
    (file,) = result["report"]["files"]
    assert (result["exit"], file["language"]) == (1, "rssl")
    assert FIELDS.items() <= file["models"][0].items()
    assert "states" in file["models"][0]
