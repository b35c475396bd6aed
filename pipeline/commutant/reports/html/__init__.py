"""Pages that stand alone: one file, which asks the network for nothing."""

from commutant.reports.html.case import case_page
from commutant.reports.html.operator import operator_page
from commutant.reports.html.sweep import sweep_page

__all__ = ["case_page", "operator_page", "sweep_page"]
