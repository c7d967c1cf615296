"""Checks a net page by page. docs/hierarchy.md says why the verdicts are those of the flat net."""

from skillset_ls.engine.compositional.check import check_pages
from skillset_ls.engine.compositional.verdicts import PageCheck, PageFault, PageVerdicts

__all__ = ["PageCheck", "PageFault", "PageVerdicts", "check_pages"]
