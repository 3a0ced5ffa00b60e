"""The filing's number for each coverage's exhibits."""

from engine.review.segments import SEGMENTS, Segment

# In the order of SEGMENTS: trucks and then private passenger, each liability, OTC and collision.
_STATEWIDE = ("B1", "B2", "B2", "B3", "B4", "B4")
_TERRITORY = ("B5", "B7", "B8", "B6", "B9", "B10")
_TREND = ("C3", "C6", "C7", "C3", "C8", "C9")
_DEVELOPMENT = ("C12", "C14", "C14", "C13", "C15", "C15")
COST_NEW = {"truck": "C10", "private_passenger": "C11"}


def statewide_number(segment: Segment) -> str:
    return _STATEWIDE[SEGMENTS.index(segment.model)]


def territory_number(segment: Segment) -> str:
    return _TERRITORY[SEGMENTS.index(segment.model)]


def trend_number(segment: Segment) -> str:
    return _TREND[SEGMENTS.index(segment.model)]


def development_number(segment: Segment) -> str:
    return _DEVELOPMENT[SEGMENTS.index(segment.model)]
