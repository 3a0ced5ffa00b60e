"""The proposal: what a broker needs, and nothing of how it was priced."""

from app.documents import quote_blocks
from app.documents.blocks import Block, Section, Text
from app.documents.options_table import options_table
from app.documents.proposal_parts import closing, cover, coverages, states, vehicles
from app.documents.proposal_parts.forms import forms_grid, listed_forms
from app.documents.proposal_parts.offer import NOT_AN_OFFER, Offer, offer_of
from engine.lines.result import QuoteResult
from engine.manuals.company import Company
from engine.progress import Progress, unwatched


def form_blocks(result: QuoteResult, company: Company | None = None) -> list[Block]:
    grid = forms_grid(listed_forms(result, company or result.policy.company))
    unlisted = (each.entry.state for each in result.policy.manuals if not each.state_rules.forms)
    said = "The policy will also have the endorsements that {} requires."
    return [grid, *(Text(said.format(state)) for state in dict.fromkeys(unlisted))]


def _blocks(offer: Offer) -> list[Block]:
    return [
        Text(
            f"Commercial auto {offer.name}" + f": policy {offer.standing}" * bool(offer.standing),
            "title",
        ),
        cover.parties(offer),
        *cover.premium(offer),
        *coverages.coverage_table(offer),
        *states.state_table(offer),
        *vehicles.vehicle_schedule(offer),
        *coverages.additional_coverages(offer),
        *form_blocks(offer.result, offer.company),
        *closing.conditions(offer),
        *(options_table(offer.result, offer.options) if offer.options else []),
        *closing.acceptance(offer),
    ]


def proposal(
    result: QuoteResult, company: Company | None = None, progress: Progress = unwatched
) -> Section:
    """`company` gives the wording and the edition dates, in place of the result's own."""
    offer = offer_of(result, company, progress)
    name = " ".join(filter(None, (offer.name.capitalize(), offer.account.number)))
    name += f" · Policy {offer.standing}" * bool(offer.standing)
    foot = "An indication, not a binder or a policy" * offer.is_indication
    if not offer.has_premiums:
        name, foot = f"{NOT_AN_OFFER} · {name}", "Not an offer, a binder or a policy"
    return quote_blocks.quote_section(
        result, name, _blocks(offer), foot or quote_blocks.NOT_A_BINDER
    )
