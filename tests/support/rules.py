"""Every language's rules."""

import skillset_ls.registry  # noqa: F401 (it declares them)
from skillset_ls.diagnostics.rules import RULES

UNSILENCEABLE = sorted(code for code, rule in RULES.items() if not rule.can_be_silenced)
