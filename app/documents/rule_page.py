"""A rule's text, formulas and lists, as blocks for the screen and for print."""

from collections.abc import Iterator

from app.documents.blocks import Column, Grid, Text, row_of
from app.documents.proposal_parts.forms import forms_grid, known_forms
from app.words.wording import dollars
from engine.checks.limits import minimum_limits
from engine.plans.policy import policy_of
from engine.quotes.quote import Quote
from engine.rules.edition import Edition
from engine.rules.formulas import SOMETIMES, formulas
from engine.rules.rule_book import Rule, Statement

FORMULAS = "Premium formulas"
_LEADS = {"filed": "", "assumed": "Assumed. ", "practice": "FleetRate's practice. "}


def statement_text(said: Statement, rule: Rule) -> Text:
    label = f"{said.on} (stand-in)" if said.stands_in else said.on
    if said.kind == "practice" and not any(each.filing for each in rule.says):
        return Text(said.text, label=label)
    if said.kind != "absent":
        return Text(_LEADS[said.kind] + said.text, label=label)
    text = said.text if said.text[:2].isupper() else said.text[0].lower() + said.text[1:]
    return Text(f"Not on hand: {text}", tone="muted", label=label)


def rule_blocks(edition: Edition, rule: Rule) -> list[Text | Grid]:
    """All of the rule but its heading and its numbered tables."""
    filings = list(dict.fromkeys(said.filing for said in rule.says if said.filing))
    drawn = f", drawn from {' and '.join(filings)}" if filings else " of its own practice"
    origin = f"FleetRate's summary{drawn}. It is not ISO's text."
    if states := [said.state for said in rule.says if said.stands_in]:
        others = (s for s in dict.fromkeys(states) if s not in ("", edition.manual.entry.state))
        whose = "'s or ".join(others) or "another edition"
        origin += f" A stand-in is {whose}'s, where this manual's own is not on hand."
    texts = (statement_text(said, rule) for said in rule.says)
    return [
        Text(origin, "note", "muted"),
        *texts,
        *_formulas(edition, rule),
        *_lists(edition, rule),
    ]


def _formulas(edition: Edition, rule: Rule) -> Iterator[Grid]:
    if found := formulas(edition, rule.number):
        words = " ".join(each.words for each in found)
        legend = {
            "[": "A number in square brackets is the rule that has the figure.",
            SOMETIMES: f"{SOMETIMES} Only where it applies.",
            "max(": "Of the two figures in max( ), take the greater.",
        }
        notes = [note for sign, note in legend.items() if sign in words]
        notes.append("See Rule A for modifications and rounding.")
        rows = [row_of(each.title, each.words) for each in found]
        columns = [Column("Coverage", wraps=True), Column("Premium")]
        yield Grid(columns, rows, FORMULAS, labels=2, notes=[" ".join(notes)])


def _lists(edition: Edition, rule: Rule) -> Iterator[Grid]:
    manual, library = edition.manual, edition.library
    if "forms" in rule.prints:
        by_state = {form.number for each in library.on_hand for form in each.state_rules.forms}
        others = by_state - {form.number for form in manual.state_rules.forms}
        yield forms_grid([form for form in known_forms(library) if form.number not in others])
    if "least limits" in rule.prints and (
        least := minimum_limits(policy_of(Quote(), manual, 0, False, library))
    ):
        titles = ("A person", "An accident", "Property", "Single limit")
        amounts = (least.per_person, least.per_accident, least.property_damage, least.single_limit)
        remark = manual.state_rules.minimum_remark
        yield Grid(
            [Column(title, True) for title in titles],
            [row_of(*map(dollars, amounts))],
            f"Least liability limits in {least.state}",
            fills_width=False,
            notes=[remark] if remark else [],
        )
