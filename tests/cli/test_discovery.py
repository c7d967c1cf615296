import json
import random
import shutil
import subprocess
from pathlib import Path

import pytest

from skillset_ls.cli.paths import expand_paths, without_skips
from skillset_ls.discovery import Unsearched, search
from tests.support.command import SOUND, run, write_files


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def touch(*names):
    write_files(Path(), dict.fromkeys(names, ""))


def found(*paths, config=None):
    return [Path(path).as_posix() for path in expand_paths(paths, config)]


def test_files_come_once_in_the_order_given_and_then_by_name():
    touch("src/b.rl", "src/a/z.RL", "src/c.rl", "src/notes.txt")
    assert found("src/c.rl", "src", "./src/b.rl") == ["src/c.rl", "src/a/z.RL", "src/b.rl"]


def test_hidden_and_generated_folders_are_searched_only_when_named():
    touch("a.rl", "._a.rl", ".git/a.rl", "node_modules/a.rl", "env/pyvenv.cfg", "env/a.rl")
    assert found(".") == ["a.rl"]
    assert found(".git", "env") == [".git/a.rl", "env/a.rl"]


def test_links_are_followed_but_not_in_circles_or_upwards():
    touch("outside.rl", "src/a.rl", "package/b.rl")
    for name, target in {"loop": ".", "up": "..", "linked": "../package", "same.rl": "a.rl"}.items():
        Path("src", name).symlink_to(target)
    assert found("src") == ["src/a.rl", "src/linked/b.rl"]


@pytest.mark.parametrize(("path", "cause"), [(".", "no model in a .rl, .tdl, "), ("", "path is empty")])
def test_nothing_to_check_is_no_all_clear(tmp_path, path, cause):
    done = run("check", path, cwd=tmp_path)
    assert done.returncode == 2
    assert cause in done.stdout


RAGEL = "#include <stdio.h>\nstruct event { int skill; };\n%%{\n  machine digits;\n  main := [0-9]+;\n}%%\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_ragel_file_is_checked_only_when_named(encoding):
    late = "// padding\n" * 10_000 + RAGEL
    texts = {"a.rl": RAGEL, "b.rl": "%% machine b;\n", "late.rl": late, "lamp.rl": SOUND}
    write_files(Path(), {name: text.encode(encoding) for name, text in texts.items()})
    assert found(".") == ["lamp.rl"]
    assert found("a.rl") == ["a.rl"]


@pytest.mark.parametrize(
    "text", ["", "garbage", SOUND[9:], SOUND + RAGEL, "// %%{\n" + SOUND.replace("skillset", "skilset")]
)
def test_a_damaged_skillset_is_never_passed_over(text):
    write_files(Path(), {"a.rl": text})
    assert found(".") == ["a.rl"]


def test_gitignore_counts_from_above_but_not_against_what_is_named():
    touch("src/a.rl", "src/a_old.rl", "src/build/b.rl", "src/build/c_old.rl", ".git/HEAD")
    write_files(Path(), {".gitignore": "build/\r\n*_old.rl\r\n\\\r\n".encode("utf-8-sig")})
    assert found(".") == found("src") == ["src/a.rl"]
    assert found("src/build") == ["src/build/b.rl", "src/build/c_old.rl"]
    assert found("src/a_old.rl") == ["src/a_old.rl"]


def test_gitignore_does_not_reach_into_another_repository():
    touch("a.rl", "inner/.git/HEAD", "inner/a.rl", "inner/b.rl")
    write_files(Path(), {".gitignore": "a.rl", "inner/.git/info/exclude": "b.rl"})
    assert found(".") == found("inner") == ["inner/a.rl"]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_search_ignores_what_git_ignores():
    choose = random.Random(0)
    folders = ["", "a/", "b/", "a/a/", "a/b/", "b/a/"]
    parts = ["a", "b", "*", "**", "x.rl", "*.rl", "[xy].rl", "?"]

    def pattern():
        body = "/".join(choose.choices(parts, k=choose.choice([1, 1, 2, 3])))
        return (
            choose.choice(["", "", "!"]) + choose.choice(["", "", "/"]) + body + choose.choice(["", "", "/"])
        )

    subprocess.run(["git", "init", "-q"], check=True)
    for case in range(150):
        touch(*(f"{case}/{folder}{name}.rl" for folder in folders for name in "xz"))
        rules = {f"{case}/{f}.gitignore": "\n".join(pattern() for _ in range(3)) for f in folders[:2]}
        write_files(Path(), rules)
    command = ["git", "ls-files", "--others", "--exclude-per-directory=.gitignore", "*.rl"]
    kept = subprocess.check_output(command, text=True).split()
    assert 300 < len(kept) < 1500
    assert set(found(".")) == set(kept)


def test_the_nearest_configuration_excludes():
    touch("a.rl", "vendor/b.rl", "src/c.rl", "src/c_draft.rl", "src/keep_draft.rl", "own/d_draft.rl")
    exclude = "exclude = ['/vendor', '*_draft.rl', '!keep_*']"
    write_files(Path(), {"skillset-ls.toml": exclude, "own/skillset-ls.toml": ""})
    assert found(".") == ["a.rl", "own/d_draft.rl", "src/c.rl", "src/keep_draft.rl"]
    assert found("src", "vendor") == ["src/c.rl", "src/keep_draft.rl", "vendor/b.rl"]


def test_a_chosen_configuration_excludes_in_place_of_the_nearest():
    touch("src/a.rl", "src/b.rl")
    write_files(Path(), {"skillset-ls.toml": "exclude = ['a.rl']", "ci/x.toml": "exclude = ['src/b.rl']"})
    assert found(".", config="ci/x.toml") == found("src", config="ci/x.toml") == ["src/a.rl"]


@pytest.mark.parametrize(
    "text", ["exclude = 'a.rl'", "exclude = ['!']", "exclude = [", "semantics = 'robot'"]
)
def test_a_broken_configuration_hides_no_file_and_passes_none(tmp_path, text):
    write_files(Path(), {"skillset-ls.toml": text, "a.rl": SOUND})
    done = run("check", ".", cwd=tmp_path)
    assert done.returncode == 2
    assert "a.rl: The configuration in" in done.stdout
    assert "no deadlock" not in done.stdout


def test_a_search_says_when_it_ends_at_its_limit():
    touch("a/a.rl", "b/b.rl")
    first, last = search(Path(), max_folders=2)
    assert (first, type(last), last.is_error) == (Path("a/a.rl"), Unsearched, True)


def test_a_net_in_an_unread_format_is_mentioned_and_fails_nothing(tmp_path):
    write_files(Path(), {"a.rl": SOUND, "b.tpn": "", "c.PNPRO": ""})
    done = run("check", ".", cwd=tmp_path)
    assert done.returncode == 0
    assert "note: c.PNPRO: GreatSPN's project format is not read." in done.stdout
    assert done.stdout.endswith("in 1 file. Passed over 2 files in a format that is not read.\n")
    report = json.loads(run("check", "--format", "json", ".", cwd=tmp_path).stdout)
    assert [[each["path"] for each in report[key]] for key in ("files", "skipped")] == [
        ["a.rl"],
        ["b.tpn", "c.PNPRO"],
    ]
    named = run("check", ".", "b.tpn", cwd=tmp_path)
    assert (named.returncode, "error: b.tpn: The .tpn format" in named.stdout) == (2, True)


def test_force_exclude_takes_the_named_files_that_a_search_takes():
    files = dict.fromkeys(["a.rl", "src/b.rl", "src/c_draft.rl", "src/keep_draft.rl", "vendor/d.rl"], "")
    files |= dict.fromkeys([".hidden/e.rl", "build/.built_by", "build/f.rl", "old/g.rl", "h.tpn"], "")
    files |= {"package.xml": "<package/>", "plan.xml": "<pnml></pnml>", "board.net": "(export (version D))"}
    files |= {"skillset-ls.toml": "exclude = ['vendor/', '*_draft.rl', '!keep*']", ".gitignore": "old"}
    write_files(Path(), files)
    taken = ["a.rl", "src/b.rl", "src/keep_draft.rl", "plan.xml"]
    assert expand_paths(files, force_exclude=True) == taken
    assert sorted(without_skips(expand_paths(["."]))) == sorted(map(str, map(Path, taken)))


def test_force_exclude_keeps_a_missing_file_and_one_outside_the_current_folder(monkeypatch):
    touch("work/a.rl", ".other/b.rl")
    monkeypatch.chdir("work")
    assert expand_paths(["gone.rl", "../.other/b.rl"], force_exclude=True) == ["gone.rl", "../.other/b.rl"]
