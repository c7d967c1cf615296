"""Sources with the expected findings marked beneath them.

    invariant is_auto { guard lease == Auto }
    //        ^^^^^^^ warning: blocked-skill  an optional fragment of the message

The carets cover the finding's span on the nearest line above that is no mark; for a span of several lines,
the part on its first line. `//<^^` counts the `//<` as carets too, for a span that starts under the slashes.
"""

import re
from textwrap import dedent

from skillset_ls.text.spans import LineIndex

_MARK = re.compile(r"\s*(?P<carets>//<\^*|//\s*\^+) +(?P<severity>\w+): (?P<code>[\w-]+)\s*(?P<fragment>.*)")


def assert_marked(source, findings_of):
    """Asserts that `findings_of(text)` gives the marked findings and no others. Returns them."""
    text = dedent(source)
    lines = LineIndex(text)
    findings = list(findings_of(text))
    unmarked = [(_place(finding, lines), finding.message) for finding in findings]
    missing = []
    # Longer fragments choose first, so that a bare mark cannot take the finding that another one needs.
    for place, fragment in sorted(_marks(lines), key=lambda mark: -len(mark[1])):
        match = next((found for found in unmarked if found[0] == place and fragment in found[1]), None)
        if match:
            unmarked.remove(match)
        else:
            missing.append((place, fragment))
    report = [_show("Marked but not found", *entry, lines) for entry in missing]
    report += [_show("Found but not marked", *entry, lines) for entry in unmarked]
    assert not report, "\n".join(report)
    return findings


def _marks(lines):
    subject = 1
    for number in range(1, len(lines) + 1):
        line = lines.line_text(number)
        if mark := _MARK.fullmatch(line):
            start = mark.start("carets") if "<" in mark["carets"] else line.index("^")
            place = (subject, start, mark.end("carets"), mark["severity"], mark["code"])
            yield place, mark["fragment"].strip()
        else:
            assert not re.match(r"\s*//\s*\^", line), f"line {number} is not a well-formed mark: {line}"
            subject = number


def _place(finding, lines):
    line, column = lines.position(finding.span.start)
    end = min(finding.span.end - lines.line_start(line), len(lines.line_text(line)))
    return line, column - 1, max(end, column), str(finding.severity), finding.code


def _show(title, place, message, lines):
    line, start, end, severity, code = place
    carets = " " * start + "^" * (end - start)
    return f"{title}, line {line}:\n{lines.line_text(line)}\n{carets} {severity}: {code} {message}"
