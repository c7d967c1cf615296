"""Checks a net page by page. docs/hierarchy.md says why the verdicts are those of the flat net."""

from skillset_ls.nets.hierarchy.check import check_pages
from skillset_ls.nets.hierarchy.verdicts import PageCheck, PageFault, PageVerdicts

__all__ = ["PageCheck", "PageFault", "PageVerdicts", "check_pages"]
