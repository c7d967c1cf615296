"""Includes, macros and conditions, with every position in its own file."""

import shutil
import subprocess

import pytest

from skillset_ls.cli.main import main
from skillset_ls.languages.genom.syntax.lexer import lex, terminals
from tests.support.components import GENOM, analysed, analysed_files, placed

TYPES = "module geo { const long tick = 5; };\n"
USER = "component c { task t { period geo::tick ms; }; };\n"
MACROS = r"""
#define RATE 20 /* ms */
#define TASK(name, ...) task name##_task { \
    doc #name; __VA_ARGS__ }
#define TWICE(x) (2 * (x))
#define self self
#if defined(RATE) && RATE > 10 || !defined OTHER
#  define PERIOD TWICE(RATE) ms
#elif 1
#  error don't come here
#else
  it's "not code
#endif
#ifdef OTHER
#include "absent.gen"
#endif
#
#line 7
component self { TASK(main, period PERIOD; throws a, b;); exception a, b; };
#undef RATE
#ifndef RATE
component RATE;
#endif
"""


def errors(analysis):
    return [finding for finding in analysis.findings if finding.severity == "error"]


def period(analysis):
    return next(analysis.system.tasks).period.microseconds


def test_macros_and_conditions():
    analysis = analysed(MACROS)
    assert errors(analysis) == analysis.system.missing_includes == []
    assert [component.name for component in analysis.system.components] == ["self", "RATE"]
    assert (next(analysis.system.tasks).name, period(analysis)) == ("main_task", 40_000)


@pytest.mark.skipif(not shutil.which("cpp"), reason="no C preprocessor is installed")
def test_the_tokens_are_those_of_the_system_preprocessor():
    output = subprocess.run(["cpp", "-P", "-undef"], input=MACROS, capture_output=True, text=True).stdout
    ours = terminals(analysed(MACROS).source.preprocessed.output)
    assert [token.text for token in ours] == [token.text for token in terminals(lex(output))]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_finding_lies_in_the_included_file_or_at_the_use_of_a_macro(tmp_path, line_end):
    part = "#define ZERO \\\n 0 ms\n#define SAME(x) x\n/* é\n */ component c {\n"
    part += "task t { period ZERO; }; task u { period SAME(1 + nope); }; };"
    files = {"app.gen": '#include "parts/c.gen"\n', "parts/c.gen": part.replace("\n", line_end)}
    analysis = analysed_files(tmp_path, files)
    assert [placed(analysis, each.span) for each in errors(analysis)] == [
        ("c.gen", "ZERO"),
        ("c.gen", "nope"),
    ]


def test_the_search_order_is_the_own_folder_then_the_option_then_the_includers(tmp_path):
    files = {"app.gen": '#include "c/c.gen"\n', "c/c.gen": '#include "t.idl"\n' + USER}
    for tick, folder in enumerate([".", "second", "first", "c"], 1):
        files[f"{folder}/t.idl"] = TYPES.replace("5", str(tick))
        analysis = analysed_files(tmp_path, files, include=(tmp_path / "first", tmp_path / "second"))
        assert period(analysis) == tick * 1000


def test_include_folders_come_from_the_flag_and_from_the_configuration(tmp_path, capsys, monkeypatch):
    analysed_files(tmp_path, {"robot/c.gen": "#include <geo/t.idl>\n" + USER, "idl/geo/t.idl": TYPES})
    monkeypatch.chdir(tmp_path)

    def is_missing(*flags):
        main(["check", "robot/c.gen", *flags])
        return "missing-include" in capsys.readouterr().out

    assert is_missing()
    assert not is_missing("-I", "idl")
    (tmp_path / "robot/skillset-ls.toml").write_text('include = ["../idl"]')
    assert not is_missing()


@pytest.mark.skipif(not shutil.which("pkg-config"), reason="pkg-config is not installed")
def test_a_required_package_gives_its_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PKG_CONFIG_PATH", str(tmp_path))
    files = {
        "c.gen": '#pragma require "absent-idl, --version, geo-idl >= 1.0"\n#include "geo/t.idl"\n' + USER,
        "my idl/geo/t.idl": TYPES,
        "geo-idl.pc": f'Name: geo\nDescription: geo\nVersion: 1.1\nCflags: -DX "-I{tmp_path}/my idl"\n',
    }
    analysis = analysed_files(tmp_path, files)
    assert analysis.source.preprocessed.packages == ["absent-idl", "geo-idl"]
    assert period(analysis) == 5000


def test_an_include_that_appears_or_changes_is_read_again(tmp_path):
    analysis = analysed_files(tmp_path, {"c.gen": '#include "t.idl"\n#include "t.idl"\n' + USER})
    assert [finding.code for finding in analysis.findings].count("missing-include") == 1
    assert GENOM.analyse(analysis.text, analysis, analysis.options) is analysis
    (tmp_path / "t.idl").write_text(TYPES)
    again = GENOM.analyse(analysis.text, analysis, analysis.options)
    assert (period(again), errors(again)) == (5000, [])


@pytest.mark.parametrize("guard", ["#ifndef {0}\n#define {0}\n{1}#endif\n", "#pragma once\n{1}"])
def test_guarded_files_may_include_each_other(tmp_path, guard):
    a, b = guard.format("A", '#include "b.idl"\n' + USER), guard.format("B", '#include "a.gen"\n' + TYPES)
    analysis = analysed_files(tmp_path, {"a.gen": a, "b.idl": b})
    assert (period(analysis), errors(analysis)) == (5000, [])


DOUBLING = "#define M0 1 +\n" + "".join(f"#define M{n + 1} M{n} M{n}\n" for n in range(40))
CHAIN = "".join(f"#define M{n + 1} M{n}\n" for n in range(500))
PASTING = "#define P(x) x##x\n#define D(x) P(x)\n"
CYCLE = {"b.gen": '#include "c.gen"\n', "c.gen": '#if 1\n#endif\n#include "a.gen"\n'}


@pytest.mark.parametrize(
    ("text", "others", "marked", "message"),
    [
        ('#include "a.gen"\n' + USER, {}, '"a.gen"', "cycle: a.gen -> a.gen"),
        (USER + '#include "b.gen"\n', CYCLE, '"b.gen"', "cycle: a.gen -> b.gen -> c.gen -> a.gen"),
        ('#if 1\n#include "b.gen"\n#endif\n', CYCLE, '"b.gen"', "cycle: a.gen -> b.gen -> c.gen -> a.gen"),
        (DOUBLING + "const long n = M40 1;", {}, "M40", "runs away"),
        (DOUBLING + "#if M40 1\n#endif", {}, "M40", "runs away"),
        (CHAIN + "const long n = M500;", {}, "M500", "100 macros deep"),
        (PASTING + f"const long n = {'D(' * 45}a{')' * 45};", {}, "D", "runs away"),
        ('#include "dir"\n', {"dir/x": ""}, '"dir"', "cannot be included"),
        ("#include nothing\n", {}, "include nothing", "needs one file name"),
        ("#error no arm\n", {}, "error no arm", "#error no arm"),
        ("#ifdef\n#endif\n", {}, "ifdef", "needs the name"),
        ("#if 1 +\n#endif\n", {}, "if 1 +", "not an integer expression"),
        ("#if 1 << 99999999999999\n#error x\n#endif\n#else\n", {}, "else", "has no '#if'"),
        ("#if 1\ncomponent c;", {}, "#", "no '#endif'"),
        ("#define F(a, b) a\nF(1)", {}, "F", "requires 2 arguments"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "",
)
def test_bad_input_gives_one_clear_error(tmp_path, text, others, marked, message):
    analysis = analysed_files(tmp_path, {"a.gen": text, **others})
    (error,) = errors(analysis)
    assert (error.code, placed(analysis, error.span)) == ("preprocessor-error", (None, marked))
    assert message in error.message
    assert analysis.nets() == ()


def test_includes_that_double_reach_a_limit(tmp_path):
    files = {f"{n}.gen": f'#include "{n + 1}.gen"\n' * 2 for n in range(30)}
    (error,) = errors(analysed_files(tmp_path, {**files, "30.gen": ""}))
    assert "2,000 includes" in error.message


def test_a_component_that_is_included_twice_is_one_error(tmp_path):
    (error,) = errors(analysed_files(tmp_path, {"a.gen": '#include "c.gen"\n' * 2, "c.gen": TYPES + USER}))
    assert "included twice" in error.message
