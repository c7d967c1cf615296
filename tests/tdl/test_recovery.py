"""One mistake gets one message, and spoils only its own task."""

import pytest

from skillset_ls.languages.tdl.document import read_document

BEFORE = "Command a() { }\nException E();\n"
AFTER = "\nGoal last() {\n  spawn a();\n}\nint main() {\n  last();\n}\n"


def only_error(marked):
    """`«` and `»` stand around what is underlined."""
    text = BEFORE + marked + AFTER
    document = read_document(text.replace("«", "").replace("»", ""))
    [finding] = document.findings
    assert (finding.code, finding.span[:2]) == ("syntax-error", (text.index("«"), text.index("»") - 1))
    assert [task.is_error_free for task in document.tasks if task.model.name in ("a", "last")] == [True, True]
    assert not any(task.is_error_free for task in document.tasks if task.model.name == "top")
    return finding.message


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("x: spawn a(«)»\n  spawn a() with serial x;", "Add a ';' after ')'."),
        ("x«++»\n  FAIL E();", "Add a ';' after '++'."),
        ("spawn a() «serial»;", "Put 'with' before 'serial'."),
        ("spawn a() with serial «wait»;", "Put a comma before 'wait'."),
        ("spawn a() with period 1 «maximum» activate 2;", "Put a comma before 'maximum'."),
        ("spawn a() with «seral»; spawn top() with serial a;", "Did you mean 'serial'?"),
        ("spawn a() with disable until x «completd»;", "Did you mean 'completed'?"),
        ("spawn a() with «SEQUENTIAL_ACHIEVING»;", "Did you mean 'sequential achievement'?"),
        ("spawn a() with sequential«;»", "Expected 'execution', 'expansion' or 'handling'"),
        ("spawn a() with serial,«;»", "Expected a constraint"),
        ("spawn a() with disable for «0:30»;", "as in '0:0:30'"),
        ("«spwan» a(); spawn top() with serial a;", "Did you mean 'spawn'?"),
        ("«spwan» a() with serial;", "Did you mean 'spawn'?"),
        ("«wiht» (serial) { spawn a(); }", "Did you mean 'with'?"),
        ("«a»() with serial;", "Put 'spawn' before 'a'."),
        ("spawn a«(»;", "This '(' is never closed."),
        ("spawn a()«)»;", "This ')' closes nothing."),
        ("if (x) «{»\n    spawn a();\n  spawn a();", "This '{' is never closed."),
        ("if (x)\n    spawn a();\n  «}»\n  spawn a();", "This '}' closes nothing."),
        ('log(«"text);»\n  spawn a();', "This string is never closed."),
        ("«try» { x(); } catch (E e) { y(); }", "TDL does not allow 'try'"),
        ("«else» spawn a();", "has no 'if'"),
        ("«case 1:» spawn a();", "is in no 'switch'"),
        ("auto f = [] { «spawn» a(); };", "cannot spawn inside an expression or a lambda"),
    ],
)
def test_in_a_body(statements, message):
    assert message in only_error(f"Goal top() {{\n  {statements}\n}}")


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ("«Gaol» top() { spawn a(); }\nGoal user() { spawn top(); }", "Did you mean 'Goal'?"),
        ("Exception «Hander» h() handles E { }", "Did you mean 'Handler'?"),
        ("Exception Handler h() «handle» E { }", "Did you mean 'handles'?"),
        ("Handler «top»() { }", "add 'handles'"),
        ("Goal top «{» }\nGoal user() { spawn top(); }", "Expected '('"),
        ("Goal top()«;»", "put 'extern' first"),
        ("«Task» top() { }", "can only follow 'extern'"),
        ("Goal top() with «serial» { }", "cannot stand on the definition of a Goal"),
        ("Exception F(«)»", "Add a ';'"),
        ("void f() {\n  if (x) «{»\n}", "never closed"),
        ("«spawn» a();", "can only begin a statement"),
        ("«#using arm»\nint x;", "needs a file name"),
    ],
)
def test_in_a_declaration(declaration, message):
    assert message in only_error(declaration)


def test_each_of_two_mistakes_is_told():
    text = BEFORE + "Goal top() {\n  spawn a() with seral;\n  spawn a();\n  spawn a() wait;\n}"
    assert [finding.span.of(text) for finding in read_document(text).findings] == ["seral", "wait"]


def test_a_type_that_only_resembles_a_keyword_is_cpp():
    assert not read_document(BEFORE + "Goals plan() { return {}; }\nGoal top() { span view(x); }").findings
