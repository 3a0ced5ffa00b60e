"""Expiring and renewal side by side. The screen, the printer and the workbook share these."""

from collections.abc import Callable, Iterator
from decimal import ROUND_HALF_UP, Decimal
from functools import partial

from app.documents import quote_blocks
from app.documents.blocks import Block, Cell, Chart, Column, Document, Grid, Row, Text, row_of
from app.documents.comparison_blocks import (
    coverage_rows,
    vehicle_cells,
    vehicle_name,
    waterfall_bars,
)
from app.documents.difference_cells import (
    LIKE_WITH_LIKE,
    amount_cell,
    change_cell,
    percent_cell,
)
from app.documents.worksheet import INTERNAL
from app.renewals.renewing import Renewal
from app.words import wording
from app.words.check_wording import check_sentence
from app.words.field_names import field_name, value_name
from engine.checks.catalog import checks_of
from engine.lines.notices import counted, notices
from engine.lines.result import QuoteResult, Status
from engine.plans.policy import Policy, a_year_after
from engine.premiums.kept import rated_fields
from engine.quotes.scenario import COVERAGE_KEYS
from engine.renewals.steps import RateChange
from engine.what_ifs.comparison import Pairing

SIDES = ("Expiring", "Renewal")
STEP_NAMES = {
    "age": "Vehicles' age",
    "exposure": "Exposure: vehicles and counts",
    "terms": "Terms: limits and deductibles",
    "rates": "Rates",
    "modifications": "Modifications",
}


def rate_change_cell(change: RateChange | None) -> Cell:
    if change is None or change.fraction is None:
        return Cell()
    percent = (change.fraction * 100).quantize(Decimal("0.1"), ROUND_HALF_UP)
    text = f"{percent:+}%".replace("-", "−") if percent else "0.0%"
    return Cell(text, amount_cell(change.amount).tone, amount=percent)


def headline(renewal: Renewal) -> str:
    pairing = renewal.pairing
    old, new = (quote_blocks.total_cell(each).text for each in (pairing.base, pairing.result))
    percent = percent_cell(pairing.overall).text
    change = amount_cell(pairing.overall.change).text + f" ({percent})" * bool(percent)
    scope = " on the lines that both price" * bool(pairing.overall.unmatched)
    return f"Expiring {old}, renewal {new}: {change}{scope}"


def rate_change_words(renewal: Renewal) -> str:
    percent = rate_change_cell(renewal.steps.rate_change if renewal.steps else None).text
    return percent and f"Rate change {percent}"


def summary(renewal: Renewal) -> Grid:
    pairing, steps = renewal.pairing, renewal.steps
    rows = [
        Row([Cell("Whole change"), change_cell(pairing.overall), percent_cell(pairing.overall)])
    ]
    if steps:
        change = steps.rate_change
        others = pairing.overall.change - change.amount
        share = rate_change_cell(RateChange(others, pairing.overall.before))
        rows += [
            Row([Cell("Age, exposure and terms"), amount_cell(others), share]),
            Row(
                [Cell("Rate change"), amount_cell(change.amount), rate_change_cell(change)],
                "strong",
            ),
        ]
    return Grid([Column(), Column("", True), Column("", True)], rows, fills_width=False)


def waterfall(renewal: Renewal) -> Chart | None:
    if renewal.steps is None:
        return None
    amounts = [(STEP_NAMES[name], amount) for name, amount in renewal.steps.amounts.items()]
    return Chart("Why it changed", waterfall_bars(renewal.pairing, amounts, *SIDES))


def _bought(key: str, policy: Policy) -> str:
    return value_name(key, getattr(policy.coverages, key))


def _by_state(result: QuoteResult, spell: Callable[[Policy], str]) -> str:
    """The quote's own state's, and then each that differs."""
    home, *others = result.policy.each
    differing = (x for x in others if spell(x) != spell(home))
    return "; ".join([spell(home), *(f"{x.manual.entry.state}: {spell(x)}" for x in differing)])


def _terms(result: QuoteResult) -> dict[str, str]:
    quote, start = result.quote, result.quote.effective
    days = (start, quote.expiration or a_year_after(start)) if start else ()
    return {
        "Term": " to ".join(map(wording.us_date, days)) or "Not set",
        "Manual": ", ".join(manual.id for manual in result.policy.manuals),
        "Rates": wording.rates_of(result) or "The shipped tables",
        "Multiplier": wording.multiplier_of(result) or "None",
        "Territory": _by_state(result, lambda own: own.territory or "Not set"),
        "Vehicles": f"{len(quote.vehicles):,} ({wording.fleet_summary(result)})",
        **{field_name(key): _by_state(result, partial(_bought, key)) for key in COVERAGE_KEYS},
    }


def terms_grid(renewal: Renewal) -> Grid:
    """The liability limit, and the other coverages' terms where they differ."""
    pairing, kept = renewal.pairing, renewal.pairing.result.quote.expiring
    old, new = _terms(pairing.base), _terms(pairing.result)
    if kept and (end := kept.policy.expiration):  # a short term is rated for a year
        old["Term"] = f"{old['Term'].partition(' to ')[0]} to {wording.us_date(end)}"
    quiet = {field_name(key) for key in COVERAGE_KEYS[1:]}
    rows = [
        Row([Cell(name, "muted"), Cell(was), Cell(new[name])])
        for name, was in old.items()
        if name not in quiet or was != new[name]
    ]
    return Grid([Column(), *map(Column, SIDES)], rows, "Terms")


def _vehicle_rows(pairing: Pairing) -> Iterator[Row]:
    for origin in sorted(pairing.by_vehicle):
        old, new = pairing.base_vehicle(origin), pairing.vehicles.get(origin)
        is_changed = old and new and rated_fields(old.vehicle) != rated_fields(new.vehicle)
        note = " (changed)" * bool(is_changed) + " (added)" * (not old) + " (dropped)" * (not new)
        name = next(vehicle_name(found) for found in (new, old) if found)
        yield Row([Cell(name + note), *vehicle_cells(pairing, origin)])


def premium_grid(renewal: Renewal) -> Grid:
    pairing = renewal.pairing
    rows = coverage_rows(pairing.base, [pairing])
    if vehicles := list(_vehicle_rows(pairing)):
        rows += [row_of("By vehicle", kind="group"), *vehicles]
    columns = [Column(), *(Column(title, True) for title in (*SIDES, "Change", "%"))]
    return Grid(columns, rows, "Side by side")


def lacking_rates(renewal: Renewal) -> str:
    """Empty where the five steps are known."""
    if renewal.steps:
        return ""
    side = renewal.pairing.result if renewal.has_expiring_rates else renewal.pairing.base
    whose = (
        "this renewal was quoted"
        if renewal.has_expiring_rates
        else "the expiring policy was written"
    )
    return (
        f"The rates that {whose} on ({wording.rates_of(side) or 'the shipped tables'}) are not on "
        "this computer, so the five steps and the rate change cannot be worked out here."
    )


def remarks(renewal: Renewal) -> Iterator[str]:
    """What a reader must know to take the figures rightly."""
    pairing, steps = renewal.pairing, renewal.steps
    old, new = pairing.base, pairing.result
    kept = new.quote.expiring.policy if new.quote.expiring else old.quote
    if steps and steps.rate_change.amount:
        base = wording.dollars(steps.rate_change.base)
        yield f"The rate change is the last two steps over the {base} that the first three leave."
    if old.is_invented and not new.is_invented:
        yield "The expiring figures are the sample company's, and are invented."
    if old.policy.short_term:
        yield "The expiring premium is for its short term: a year of it needs its rates."
    elif kept.expiration != old.quote.expiration:
        yield "The expiring policy had a short term. Its premium here is for a year."
    if new.policy.short_term:
        yield "The renewal is for less than a year. Its shorter term is among the terms."
    if old.basis != new.basis:
        yield f"The expiring figures are {old.basis}s and the renewal's are {new.basis}s."
    elif new.basis != "premium":
        yield "With no multiplier, these are loss costs and not premiums."
    if not (old.complete and new.complete):
        yield LIKE_WITH_LIKE
    if steps and steps.unmeasured:
        yield (
            f"The expiring rates and entries cannot price {counted(steps.unmeasured, 'line')} as "
            "renewed. The change there is in exposure or terms, and none is in the rate change."
        )


def carried_over(result: QuoteResult) -> list[str]:
    return [check_sentence(check) for check in checks_of(result) if check.code == "carried_over"]


def renewal_document(renewal: Renewal, legend: str = "", stale: str = "") -> Document:
    """For the underwriter's file. `stale` says what has since become of the expiring policy."""
    result, chart = renewal.pairing.result, waterfall(renewal)
    name, kept = quote_blocks.insured_name(result), result.quote.expiring
    number = kept and kept.policy.account.number
    blocks: list[Block] = [
        Text(f"Renewal: {name}", "title"),
        Text(INTERNAL, "heading"),
        *([Text(f"Renews {number}", tone="muted")] if number else []),
        *([Text(stale, tone=Status.REFERRED)] if stale else []),
        summary(renewal),
        chart or Text(lacking_rates(renewal), tone=Status.REFERRED),
        *(Text(remark, "note") for remark in remarks(renewal)),
        terms_grid(renewal),
        premium_grid(renewal),
    ]
    for heading, said in (
        ("To look at again", carried_over(result)),
        ("Please note", notices(result)),
    ):
        blocks += [Text(heading, "heading"), *map(Text, said)] if said else []
    section = quote_blocks.quote_section(result, "Renewal", blocks, INTERNAL)
    return Document(f"{name}: renewal", [section], legend)
