"""The law that weightings are drawn from: a domain or bounds, and the odds of negative values."""

from negweights._law.decimals import places_of, with_decimals
from negweights._law.feasibility import Infeasible
from negweights._law.law import Law, as_law
from negweights._law.odds import as_odds
from negweights._law.real_grids import max_magnitude
from negweights._law.stated import LawLike, StatedLaw, as_ranges

__all__ = [
    "Infeasible",
    "Law",
    "LawLike",
    "StatedLaw",
    "as_law",
    "as_odds",
    "as_ranges",
    "max_magnitude",
    "places_of",
    "with_decimals",
]
