import subprocess
import sys

import pytest
from lsprotocol import types

from skillset_ls.language.insight import Block, CheckResults, InlineCode
from skillset_ls.languages.skillset.actions import actions_of
from skillset_ls.languages.skillset.insight.variants import Variants, part_for
from skillset_ls.languages.skillset.translate import translate
from skillset_ls.registry import LANGUAGES
from skillset_ls.server.markup import markdown
from tests.server.held import HOLD
from tests.support.command import DRAINING, SOUND
from tests.support.lsp import example, running_editor

on_shared_editor = pytest.mark.asyncio(loop_scope="session")

DOOR = """skillset house {
  resource door { state { Shut Open Gone } initial Shut transition all }
  event push { effect door -> Open }
  event sweep { guard door == Gone effect door -> Shut }
  skill leave { precondition is_open : door == Open  success done { } }
}
"""


def wide(count, operator):
    resources = (
        f"resource r{i} {{ state {{ A{i} B{i} }} initial A{i} transition all }}" for i in range(count)
    )
    guard = f" {operator} ".join(f"r{i} == A{i}" for i in range(count))
    return f"skillset s {{ {' '.join(resources)} event e {{ guard {guard} }} skill k {{ success x {{}} }} }}"


@on_shared_editor
async def test_each_variant_has_its_name_its_places_and_whether_it_can_fire(editor):
    buffer = editor.open(DOOR)
    await buffer.checked()
    assert await buffer.full_hover("event |push") == (
        "event `push`\n\n"
        "It has no guard.\n\nIt sets `door` to `Open`.\n\nThe check shows that it can happen.\n\n"
        "In the net it has 3 transitions (input places → output places):\n"
        "- `t_event_push_0`: `Shut` → `Open` (can fire)\n"
        "- `t_event_push_1`: `Gone` → `Open` (never fires)\n"
        "- `t_event_push_2`: `Open` → `Open` (can fire)"
    )


@on_shared_editor
async def test_a_resource_shows_its_states_and_writers_where_declared_and_where_used(editor):
    buffer = editor.open(DOOR)
    await buffer.checked()
    text = await buffer.full_hover("resource |door")
    assert "- `Shut`: initial, reachable\n- `Open`: reachable\n- `Gone`: never reached" in text
    assert text.endswith("- event `push` → `Open`\n- event `sweep` → `Shut` (never fires)")
    for use in "effect |door", "guard door| ==", "== |Open":
        assert await buffer.hover(use) == text
    assert await buffer.hover("{| state") is None


@on_shared_editor
async def test_a_skill_shows_its_verdict_and_the_shortest_way_to_start_it(editor):
    buffer = editor.open(DOOR)
    await buffer.checked()
    text = await buffer.full_hover("skill |leave")
    assert "Verdict: it can always run again and stop." in text
    assert "2 steps:\n1. event 'push' happens (door: Shut -> Open)\n2. leave starts" in text
    assert "`t_leave_start`" in text
    buffer = editor.open(DRAINING)
    await buffer.checked()
    assert "Verdict: it can be blocked for good." in await buffer.hover("skill |drive")


@on_shared_editor
async def test_every_kind_of_clause_has_a_hover(editor):
    buffer = editor.open(example("quadruped.rl"))
    await buffer.checked()
    for at, name in {
        "|start control": "t_init_power_start",
        "|is_off:": "t_init_power_precondition_is_off",
        "|is_auto {": "t_go_to_invariant_is_auto",
        "|interrupt {": "t_init_power_interrupt",
        "|success is_on": "t_init_power_success_is_on",
        "|path_blocked": "t_go_to_failure_path_blocked",
    }.items():
        text = await buffer.full_hover(at)
        assert f"- `{name}" in text
        assert "(can fire)" in text


@pytest.mark.parametrize(
    ("at", "words"),
    [
        (
            "sweep",
            "It happens only when `door != Shut`.\n\nIt sets `door` to `Shut`, which is allowed only when "
            "`door == Shut or door == Open`.",
        ),
        ("is_open", "`leave` is refused unless `door == Open`.\n\nIn the net"),
        (
            "start",
            "`leave` starts only when `door == Open`.\n\nIt sets:\n- `lamp` to `On`\n- `door` to `Open`",
        ),
        ("there", "`leave` is stopped if `door != Gone` is false while it runs.\n\nIt changes no resource."),
        ("done", "`leave` may succeed while it runs and `door != Gone`."),
    ],
)
def test_a_clause_is_told_in_its_authors_words_before_any_transition(at, words):
    text = """skillset house {
      resource door { state { Shut Open Gone } initial Shut transition { Shut -> Open  Open -> Shut } }
      resource lamp { state { Off On } initial Off transition all }
      event sweep { guard door != Shut effect door -> Shut }
      skill leave {
        precondition is_open : door == Open  start { lamp -> On  door -> Open }
        invariant there { guard door != Gone }  success done { }
      }
    }"""
    hover = LANGUAGES["skillset"].analyse(text).insight.hover(text.index(at), CheckResults((), {}))
    assert markdown(hover.blocks[1:]).startswith(words)


def test_a_part_of_the_model_names_transitions_as_the_whole_does_even_where_names_clash():
    skills = {"a": "b_start", "a_success_b": "x", "event_a": "x_1", "b": "x", "b_alt2": "x", "other": "x"}
    text = "skillset s { resource r { state { e_b t_other_start } initial e_b transition all }"
    text += "".join(
        f" event {name} {{ effect r -> e_b }}" for name in ("a_start", "a_success_x", "a_start_0")
    )
    text += "".join(f" skill {name} {{ success {end} {{ }} }}" for name, end in skills.items()) + "}"
    (skillset,) = LANGUAGES["skillset"].analyse(text).document.skillsets
    model, whole = skillset.model, Variants(translate(skillset.model))
    assert len(whole.steps) >= 15
    for clause in (action.clause for action in actions_of(model)):
        part = Variants(translate(part_for(model, clause)))
        assert len(part.steps) < len(whole.steps)
        assert part.first(part.steps[clause.id]) == whole.first(whole.steps[clause.id])


@on_shared_editor
async def test_a_long_list_is_cut_with_a_count(editor):
    buffer = editor.open(wide(30, "or"))
    await buffer.checked()
    text = await buffer.full_hover("event |e ")
    assert f"it has {2**30 - 1:,} transitions" in text
    assert text.count("`t_event_e_") == 8
    assert text.endswith(f"… and {2**30 - 9:,} more")


async def test_a_hover_says_what_is_not_known_and_never_waits_for_the_worker(held_editor, gate):
    buffer = held_editor.open(HOLD + DOOR)
    await buffer.shown("held")
    early = await buffer.hover("event |push")
    assert early.endswith("`Open` → `Open`\n\nNot checked yet: the check is running.")
    gate.unlink()
    await buffer.checked()
    assert "never fires" in await buffer.full_hover("event |push")
    buffer.replace("success done { }", "success done { effect door -> ")
    stale = await buffer.hover("event |push")
    assert "`t_event_push_2`" in stale
    assert "fire" not in stale
    assert "Out of date" in stale
    assert "It has an error" in await buffer.hover("skill |leave")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-32"])
async def test_a_client_without_markdown_gets_plain_text(encoding):
    async with running_editor(capabilities=types.ClientCapabilities(), encoding=encoding) as editor:
        buffer = editor.open(SOUND.replace("start", "/* 🤖🤖🤖 \u2028 \f */ start").replace("\n", "\r\n"))
        await buffer.checked()
        assert "- t_shine_start: e_shine, Off → i_shine, On (can fire)" in await buffer.full_hover("|start")


def test_text_stays_text_in_markdown():
    blocks = [Block(["# __a_b__ <i>[x](y)\n*z*"], [["1. ", InlineCode("a`b")]])]
    assert markdown(blocks) == "\\# \\_\\_a_b\\_\\_ \\<i>\\[x\\](y) \\*z\\*\n- 1\\. `` a`b ``"


def test_the_server_never_loads_the_engine():
    script = f"""
import sys
from skillset_ls.language.insight import CheckResults
from skillset_ls.registry import LANGUAGES
from skillset_ls.server.features import code_lens, hover
insight = LANGUAGES["skillset"].analyse({DOOR!r}).insight
assert any([insight.hover(offset, CheckResults((), {{}})) for offset in range({len(DOOR)})])
assert not [name for name in sys.modules if name.startswith(("oxidd", "skillset_ls.engine"))]
"""
    subprocess.run([sys.executable, "-c", script], check=True)


async def test_a_skill_with_a_start_has_a_hover_before_any_check():
    async with running_editor(options={"check": "onCommand"}) as editor:
        text = await editor.open(SOUND).hover("skill |shine")
        assert text.startswith("skill `shine`\n\n`shine` starts only when `bulb == Off`.")
        assert text.endswith("Not checked yet.")
