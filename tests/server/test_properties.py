"""Properties in an editor: lenses, the status, and the way to the trace stepper."""

from tests.support.command import SOUND
from tests.support.lsp import failing

LASSO = "@check AG (running(shine) => AF false)"


async def test_each_property_has_a_lens_that_follows_its_text(held_editor):
    buffer = held_editor.open(f"{SOUND}// @check reachable bulb == On\n// @check false\n// @check (\n")
    await buffer.checked()
    lenses = await buffer.lenses()
    assert list(lenses.values())[2:] == ["Holds", "Violated", "Not checked, because of errors"]
    assert not lenses["lamp"].startswith("Verified")
    buffer.edit(0, 0, "// a plain comment\n")
    assert await buffer.lenses() == lenses
    buffer.replace("reachable", "always")
    assert (await buffer.lenses())["@check always bulb == On"] == "Out of date"
    buffer.save()
    await buffer.checked()
    assert (await buffer.lenses())["@check always bulb == On"] == "Violated"


async def test_an_allowed_violation_is_not_called_verified(held_editor):
    buffer = held_editor.open(f"// @allow property-violated\n{SOUND[:-2]}// @check false\n}}\n")
    assert failing(await buffer.checked()) == []
    assert (await buffer.lenses())["lamp"] == "No problems reported · 2 states · 1 property is violated"
    await held_editor.until(lambda: held_editor.statuses[-1].state != "checking")
    assert held_editor.statuses[-1].state == "problems"


async def test_a_lasso_reaches_the_stepper(held_editor):
    buffer = held_editor.open(f"// {LASSO}\n{SOUND}")
    (finding,) = failing(await buffer.checked())
    assert buffer.text_at(finding.range) == LASSO
    assert ["loop starts" in note.message for note in finding.related_information] == [False, True, False]
    (action,) = await buffer.actions(finding.range)
    (argument,) = action.command.arguments
    assert (argument["model"], len(argument["steps"]), argument["loopStart"]) == ("lamp", 3, 1)


async def test_hover_puts_an_operator_in_plain_words_and_tells_of_a_name(held_editor):
    buffer = held_editor.open(
        f"{SOUND}// @check AG bulb == On or E[bulb != On U running(shine)]\n"
        "// @check always reachable running(shone) or (\n"
    )
    await buffer.checked()
    assert await buffer.full_hover("A|G bulb") == "On every run, `bulb == On` is true now and for ever."
    until = "On some run, `running(shine)` is true now or later, and `bulb != On` is true until then."
    assert await buffer.full_hover("|E[bulb") == await buffer.full_hover("On |U run") == until
    assert await buffer.full_hover("!= |On U") == await buffer.full_hover("resource |bulb")
    assert await buffer.full_hover("running(|shine") == await buffer.full_hover("skill |shine")
    assert await buffer.hover("running(|shone") is await buffer.hover("|always reachable") is None
