"""What the base analysis gives must be the same in every language."""

import pytest

from skillset_ls.registry import LANGUAGES

MISTAKE = "@allow no-such-code"
TEXTS = {
    "skillset": "// @allow bad-directive\nskillset s {{\n// {}\nskill k {{ success ok {{}} }} }}",
    "tdl": "// @allow bad-directive\nGoal g() {{\n// {}\nspawn c(); }}\nCommand c() {{}}",
    "tina": "# @allow bad-directive\n\npl p (1)\n# {}\ntr t p -> p",
}


@pytest.mark.parametrize("language", TEXTS)
def test_a_bad_directive_can_be_allowed(language):
    def codes(text):
        return [finding.code for finding in LANGUAGES[language].analyse(text).findings]

    text = TEXTS[language].format(MISTAKE)
    assert codes(text) == []
    assert codes(text.partition("\n")[2]) == ["bad-directive"]
