"""What a report promises about the robot."""

from skillset_ls import check_text
from skillset_ls.server.features.switch_option import SET_OPTION
from tests.skillset.test_runtime import MISSED

FIELDS = {"complete": True, "states": "12", "deadlock": False, "deadset": False, "unreachable_skills": []}
FIELDS |= {"blockable_skills": [], "endless_skills": [], "dead_steps": [], "missed_stops": ["roll"]}


def test_the_names_are_kept():
    assert SET_OPTION == "skillset-ls.setOption"


def test_the_fields_are_kept():
    (both,), (chosen,) = (check_text(MISSED, semantics=each).models for each in (None, "runtime"))
    assert {**FIELDS, "notes": 2}.items() <= both.fields["on_robot"].items()
    assert {**FIELDS, "semantics": "runtime"}.items() <= {"complete": True, **chosen.fields}.items()
