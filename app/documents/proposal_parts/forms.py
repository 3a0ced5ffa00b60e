"""Every form of the policy, with the company's edition dates."""

from msgspec import Struct

from app.documents.blocks import Column, Grid, row_of
from engine.extras.covered_autos import is_dealer, symbols_of
from engine.lines.notices import form_titles, required_forms
from engine.lines.result import QuoteResult
from engine.manuals.company import Company
from engine.manuals.library import Library
from engine.quotes.coverage import Coverage

# By what brings it, a form that is the same in every state. The titles are ours.
_COUNTRYWIDE = {
    "business_auto": ("CA 00 01", "Business auto coverage form"),
    "dealer": ("CA 00 25", "Auto dealers coverage form"),
    "always": ("IL 00 17", "Common policy conditions"),
    "liability_deductible": ("CA 03 01", "Liability deductible"),
    Coverage.MEDICAL_PAYMENTS: ("CA 99 03", "Auto medical payments"),
    "rental_reimbursement": ("CA 99 23", "Rental reimbursement"),
    "stated_amount": ("CA 99 28", "Stated amount"),
    "tapes": ("CA 99 30", "Tapes, records and discs"),
    "loss_payee": ("CA 99 44", "Loss payable clause"),
}


class ListedForm(Struct, frozen=True):
    number: str
    title: str
    edition: str = ""


def _conditions(result: QuoteResult) -> set[str]:
    quote = result.quote
    found = {"always", "dealer" if is_dealer(quote) else "business_auto", *symbols_of(result)}
    found |= {extra.kind for extra in quote.extras}
    bought = [quote.coverages_in(extra.manual) for extra in quote.extras]
    for vehicle in quote.vehicles:
        bought.append(quote.coverages_of(vehicle))
        found |= {name for name in ("stated_amount", "loss_payee") if getattr(vehicle, name)}
    if any(each.liability_limit and each.liability_deductible for each in bought):
        found.add("liability_deductible")
    return found


def _with_editions(titles: dict[str, str], company: Company) -> list[ListedForm]:
    editions = {each.number: each.edition for each in company.editions}
    return [ListedForm(number, title, editions.get(number, "")) for number, title in titles.items()]


def listed_forms(result: QuoteResult, company: Company) -> list[ListedForm]:
    manuals, conditions = result.policy.manuals, _conditions(result)
    titles = {number: title for each in manuals for number, title in form_titles(each).items()}
    usual = dict(form for when, form in _COUNTRYWIDE.items() if when in conditions)
    states, required = ("", *(each.entry.state for each in manuals)), required_forms(result)
    known = sorted((*company.forms, *result.policy.company.forms), key=lambda f: bool(f.state))
    own = {form.cited: form for form in known if form.state in states and form.cited in required}
    filed = usual | {number: titles.get(number, "") for number in required if number not in own}
    listed = {form.number: form for form in _with_editions(filed, company)}
    editions: dict[str, list[ListedForm]] = {}  # two states may have their own of one number
    for form in own.values():
        editions.setdefault(form.number, []).append(
            ListedForm(form.number, form.title, form.edition)
        )
    every = {number: [form] for number, form in listed.items()} | editions
    return [form for each in every.values() for form in each]


def known_forms(library: Library) -> list[ListedForm]:
    """Those that a proposal can list, and any other that has been given an edition."""
    titles = dict(_COUNTRYWIDE.values())
    for manual in library.on_hand:
        titles |= form_titles(manual)
    titles |= {x.number: "" for x in library.company.editions if x.number not in titles}
    return _with_editions(dict(sorted(titles.items())), library.company)


def forms_grid(forms: list[ListedForm], with_blanks: bool = False) -> Grid:
    """The column of editions is left out where it would be empty, unless `with_blanks`."""
    names = ["number", "edition", "title"]
    if not (with_blanks or any(form.edition for form in forms)):
        names.remove("edition")
    rows = [row_of(*(getattr(form, name) for name in names)) for form in forms]
    return Grid([Column(name.capitalize()) for name in names], rows, "Forms", fills_width=False)
