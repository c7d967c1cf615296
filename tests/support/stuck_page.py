"""A net that goes on while its one page is stuck."""

STUCK_PAGE = """\
net arm
pl start (1) pl on (1) tr tick on -> on tr again done -> start
# @page grasp
tr reach start -> near tr grip near -> done tr slip near -> dropped
"""
