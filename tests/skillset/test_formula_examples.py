"""The examples are what their comments say, by the formula checks and the naive checker."""

import pytest

from skillset_ls.languages.skillset.checks.formulas import check_formulas
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.translate import translate
from tests.support.exported import game_of
from tests.support.shared import EXAMPLES


@pytest.mark.parametrize("name", ["quadruped_mended", "sorting_arm", "survey_boat", "warehouse_cart"])
def test_a_sound_example_has_no_flaw(name):
    (skillset,) = read_document((EXAMPLES / f"{name}.rl").read_text()).skillsets
    assert check_formulas(skillset.model, skillset.locations, {}).findings == ()
    fields = game_of(translate(skillset.model)).fields()
    assert [field for field, value in fields.items() if value] == ["states"]


def test_the_quadrupeds_differ_in_two_effects():
    def body(name):
        text = (EXAMPLES / name).read_text()
        return text[text.index("\n\n") :]

    release = "                effect control_mode -> Idle\n"
    assert body("quadruped_mended.rl").count(release) == 2
    assert body("quadruped_mended.rl").replace(release, "") == body("quadruped.rl")
