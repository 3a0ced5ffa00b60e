"""Reads a referral's remedy, and does to the quote what each of its ways out says."""

import re
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from engine.extras.catalog import EXTRAS
from engine.lines.choices import choices
from engine.manuals.library import shipped_library
from engine.quotes.coverage import OTHER_THAN_COLLISION_FORMS
from engine.quotes.quote import Coverages, Extra, Judgment
from engine.set_up.wanted import absent_tables

_TYPED = {"count": [1, 300], "number": [2], "dollars": [20_000], "text": ["Pacific"]}


class Spot:
    """A line of a quote: a coverage of its first vehicle or, given `extra`, an additional one."""

    def __init__(self, quote, coverage, extra=None):
        self.quote, self.coverage, self.extra = quote, coverage, extra
        self.manual = shipped_library().manual(quote.manual)

    def line_in(self, result):
        if self.extra is None:
            return result.vehicles[0].line(self.coverage)
        return next((x.line for x in result.extras if x.extra.id == self.extra.id), None)

    def without_extra(self):
        kept = tuple(each for each in self.quote.extras if each.id != self.extra.id)
        return replace(self.quote, extras=kept)

    def with_value(self, field, value):
        quote = self.quote
        if field in Coverages.__struct_fields__:
            return replace(quote, coverages=replace(quote.coverages, **{field: value}))
        if field in quote.__struct_fields__:
            return replace(quote, **{field: value})
        if self.extra is None:
            return replace(quote, vehicles=(replace(quote.vehicles[0], **{field: value}),))
        fields = {k: v for k, v in {**self.extra.fields, field: value}.items() if v is not None}
        changed = Extra(self.extra.id, self.extra.coverage, fields)
        return replace(quote, extras=(changed, *self.without_extra().extras))

    def with_entry(self, kind, amount=100):
        entry = {kind: Decimal(amount), "reason": "Company rate"}
        if self.extra:
            return self.with_value("judgment", entry)
        return self.with_value("judgments", (Judgment(self.coverage, **entry),))

    def values_of(self, field):
        """What the window offers for a field, or what a user would type in it."""
        described = EXTRAS.get(self.extra.kind) if self.extra else None
        for each in described.inputs if described else ():
            if each.name == field and each.options:
                return each.options(self.manual, described.read(self.extra)[0])
            if each.name == field:
                return _TYPED.get(each.kind, [True])
        offered = choices(self.manual)
        return {
            "liability_limit": offered.liability_limits,
            "liability_deductible": offered.liability_deductibles,
            "medical_payments": offered.medical_payments,
            "uninsured_motorists": offered.uninsured_motorists,
            "collision_deductible": offered.collision_deductibles,
            "other_than_collision_deductible": offered.other_than_collision_deductibles,
            "other_than_collision": OTHER_THAN_COLLISION_FORMS,
            "territory": offered.territories,
            "class_code": ["01183", "7391"],
            "manual": ["WY-2022"],
            "model_year": [2024],
            "cost_new": [30_000],
            "effective": [date(2026, 1, 15)],
            "expiration": [date(2026, 7, 15)],
            "school_term_days": [30],
            "garaging_zone": ["Mountain"],
            "terminal_zone": ["Pacific"],
        }.get(field, [None])


def _other_values(spot, gap):
    return (spot.with_value(gap.field, value) for value in spot.values_of(gap.field))


def _setting(field, value):
    return lambda spot, gap: [spot.with_value(field, value)]


def _factors(value):
    def within(spot, gap):
        return [
            spot.with_value("factors", tuple(replace(f, value=value) for f in spot.quote.factors))
        ]

    return within


def _where_it_is_supplied(spot, gap):
    """The quote under a manual that has the table, if the Company screen has a blank for it."""
    has_blank = any(f"Table {table} " in gap.reason for table in absent_tables(spot.manual))
    return [spot.with_value("manual", "WY-2020")] if has_blank else []


STRICT_OFF = "turn strict mode off"
# By the words that name a way out, the quotes to which following them may lead.
WAYS = {
    "enter a loss cost": lambda spot, gap: [spot.with_entry("loss_cost")],
    "(enter|or) a premium": lambda spot, gap: [spot.with_entry("premium")],
    "enter a lower premium": lambda spot, gap: [spot.with_entry("premium", 1)],
    "choose|enter (it|one|their count)|change (it|the)|correct it": _other_values,
    "lower the deductible": _other_values,
    "raise the limit": _setting("liability_limit", 5_000_000),
    "remove the deductible": lambda spot, gap: [spot.with_value(gap.field, 0)],
    "include the hazard": _setting("passenger_hazard", True),
    "apply the deductible to all perils": _setting("theft_only_deductible", False),
    "clear the stated amount": _setting("stated_amount", None),
    "remove one of them": lambda spot, gap: [replace(spot.quote, extras=(spot.extra,))],
    "remove it": _setting("factors", ()),
    "bring it within the cap": _factors(Decimal(1)),
    "enter the quote's own": _setting("lcm", Decimal(1)),
    "supply it on the company screen": _where_it_is_supplied,
    STRICT_OFF: lambda spot, gap: [spot.quote],
}


def ways_named(gap):
    return [words for words in WAYS if re.search(words, gap.remedy.lower())]
