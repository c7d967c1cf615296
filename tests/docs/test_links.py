"""Every link of the manual leads somewhere, and so does every mention of a page in the source."""

import re
from collections import Counter

import pytest

from tests.support.shared import ROOT

MANUAL = sorted(ROOT.glob("docs/*.md"))
PAGES = [*MANUAL, ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "vscode-extension/README.md"]
SOURCES = ["skillset_ls", "benchmarks", "examples", "tests", "vscode-extension/src"]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.S | re.M)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


def links(page):
    targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))
    return [target for target in targets if "://" not in target]


def resolves(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_resolve_and_no_two_headings_share_an_anchor(page):
    assert [link for link in links(page) if not resolves(page, link)] == []
    assert [anchor for anchor, count in Counter(anchors(page)).items() if count > 1] == []


def test_the_readme_leads_to_every_page():
    linked = {ROOT / link.partition("#")[0] for link in links(ROOT / "README.md")}
    assert [page.name for page in MANUAL if page not in linked] == []


def test_the_source_names_only_pages_that_exist():
    files = [file for folder in SOURCES for file in (ROOT / folder).rglob("*.*") if file.suffix != ".pyc"]
    mentions = {
        (file.name, page.decode())
        for file in files
        if file.is_file()
        for page in re.findall(rb"\bdocs/[\w-]+\.md", file.read_bytes())
    }
    assert mentions
    assert [(name, page) for name, page in mentions if not (ROOT / page).exists()] == []
