"""The server, with a navigation whose names cross files.

Each file's first word is a task, and each further word spawns the task of the file with that name.
"""

import os
import re
import sys
from pathlib import Path

from skillset_ls.language.navigation import Call, Kind, Symbol
from skillset_ls.text.spans import SourceFile, Span

SERVE_TWO_FILES = (sys.executable, "-m", "tests.server.two_files")


def file_of(task):
    return Path(os.environ["TASKS"], f"{task}.rl")


def words_in(text):
    return [(match[0], Span(*match.span())) for match in re.finditer(r"\w+", text)]


def saved_words(task):
    return words_in(file_of(task).read_text(encoding="utf-8"))


def symbol_of(task):
    _, span = saved_words(task)[0]
    span = span.in_file(SourceFile(file_of(task), file_of(task).read_text(encoding="utf-8")))
    return Symbol(task, Kind.TASK, "goal", span, span)


class Tasks:
    def __init__(self, document, _known):
        self.words = words_in(document.text)

    def prepare_call_hierarchy(self, offset):
        return [symbol_of(word) for word, span in self.words if span.start <= offset <= span.end]

    def definitions(self, offset):
        return [symbol.name_span for symbol in self.prepare_call_hierarchy(offset)]

    def rename(self, offset, new_name):
        return [self.words[1][1], *self.definitions(offset)]

    def outgoing_calls(self, offset):
        return [Call(symbol_of(word), (span,)) for word, span in self.words[1:]]

    def incoming_calls(self, offset):
        sites = tuple(span for word, span in saved_words("main") if word == self.words[0][0])
        return [Call(symbol_of("main"), sites)]


if __name__ == "__main__":
    from skillset_ls.languages.skillset import navigation
    from skillset_ls.server.main import serve

    navigation.SkillsetNavigation = Tasks
    sys.exit(serve())
