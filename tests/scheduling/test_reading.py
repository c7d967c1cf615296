"""The comments that put a net on a processor."""

import pytest

from skillset_ls.petri.writers.pnml import write_pnml
from skillset_ls.petri.writers.tina import write_tina
from skillset_ls.registry import LANGUAGES

NET = "pl p (1)\ntr a [1,2] p q!-1 -> q\ntr {b c} [3,3] q p!2 -> p\n"


@pytest.mark.parametrize(
    ("line", "code", "at"),
    [
        ("@code a priority", "syntax-error", "@code a priority"),
        ("@code x priority 1", "unknown-name", "x"),
        ("@code p priority 1", "unknown-name", "p"),
        ("@code a a priority 1", "duplicate-name", "a"),
        ("@cores 0", "syntax-error", "0"),
        ("@unit hours", "syntax-error", "hours"),
        ("@deadline a -> a within 1.5", "syntax-error", "1.5"),
        ("@deadline a within 3", "syntax-error", "@deadline a within 3"),
    ],
)
def test_a_mistake_keeps_the_net_from_being_checked(line, code, at):
    analysis = LANGUAGES["tina"].analyse(text := f"{NET}# {line}")
    assert [(each.code, each.span.of(text)) for each in analysis.findings] == [(code, at)]
    assert not analysis.nets()


@pytest.mark.parametrize(("language", "write"), [("tina", write_tina), ("pnml", write_pnml)])
def test_an_export_keeps_them(language, write):
    lines = (
        "@cores 2",
        "@unit us",
        "@code a {b c} priority 4",
        "@deadline a->{b c} within 9",
        "@check never p and q",
    )
    (net,) = LANGUAGES["tina"].analyse(NET + "".join(f"# {line}\n" for line in lines)).nets()
    assert (net.cores, net.unit, net.code_priorities) == (2, "us", {"a": 4, "b c": 4})
    assert net.deadlines == (("a", "b c", 9),)
    assert LANGUAGES[language].analyse(write(net)).nets() == [net]


@pytest.mark.parametrize("respelt", [("<!-- @", "<!-- # @"), (" -> ", " -&gt; "), ("p <= 1", "p &lt;= 1")])
def test_pnml_comments_may_keep_their_hash_and_escape_their_signs(respelt):
    (net,) = LANGUAGES["tina"].analyse(f"{NET}# @deadline a -> a within 9\n# @check always p <= 1").nets()
    text = write_pnml(net)
    assert respelt[0] in text
    assert LANGUAGES["pnml"].analyse(text.replace(*respelt)).nets() == [net]
