"""What fillable ACORD 125, 127, 129 and 137 say of the policy.

The vehicles come from `app.sheets.read_sheets`, like any schedule's: one sheet, "ACORD vehicles",
with the usual headings. Its `evidence_columns` are the class, territory and zone boxes, and it has
only its headings where the forms list no vehicle, as a 125 or a 137 alone does not.

`read_application(path)` gives the rest, or None for a file that holds no such form. `combined`
makes one of several files' applications. Nothing about drivers is read.
"""

import re
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import asdict, replace

from app.schedule import cells
from app.sheets import is_pdf
from app.sheets.acord_fields import Boxes, FormPage, gives_coverages, lists_vehicles
from app.sheets.sheet import MOST_BYTES
from app.system.files import read_bytes
from app.words import values
from app.words.values import BadValueError, shown
from engine.progress import Progress, unwatched
from engine.quotes.coverage import COMPREHENSIVE
from engine.quotes.quote import CoverageValue

T = TypeVar("T")
_LEAST_LIMIT = 10_000  # any less is in thousands, or a slip
_ADDRESS = ("LineOne", "LineTwo", "CityName", "StateOrProvinceCode", "PostalCode")
# The row of the symbol boxes for each coverage.
_SYMBOL_ROWS = {
    "A": ("liability_limit", "Liability"),
    "B": ("medical_payments", "Medical payments"),
    "C": ("uninsured_motorists", "Uninsured motorists"),
}
_SYMBOLS = ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")


class Question(Struct, frozen=True):
    """`field` is the field of the quote, or of its coverages, that the forms leave unsettled."""

    field: str
    message: str


class Application(Struct, frozen=True):
    """What the forms leave blank, or what is in `questions`, is None or "" or is left out.

    `coverages` has keys of `Coverages`, so `replace(quote.coverages, **coverages)` applies it.
    `extras` has the fields of each additional coverage, as {"non_ownership": {"employees": 12}}.
    `symbols` has those that are ticked, by the key of their coverage.
    """

    insured: str = ""
    effective: date | None = None
    expiration: date | None = None
    individual_named_insured: bool | None = None
    address: str = ""
    state: str = ""
    zip_code: str = ""
    broker: str = ""
    naics: str = ""
    business_start: date | None = None
    coverages: dict[str, CoverageValue] = {}
    extras: dict[str, dict[str, int]] = {}
    questions: tuple[Question, ...] = ()
    symbols: dict[str, tuple[int, ...]] = {}


def read_application(path: Path, progress: Progress = unwatched) -> Application | None:
    data = read_bytes(path, MOST_BYTES)
    if not is_pdf(data):
        return None
    from app.sheets.pdf import acord_pages

    pages = acord_pages(data, path, progress)
    return combined(map(_application, pages)) if pages else None


def combined(applications: Iterable[Application]) -> Application:
    """Where two differ, the first stands and a question names both."""
    facts: dict[str, object] = {}
    coverages: dict[str, CoverageValue] = {}
    extras: dict[str, dict[str, int]] = {}
    symbols: dict[str, tuple[int, ...]] = {}
    questions: list[Question] = []

    def add(known: dict[str, T], more: dict[str, T]) -> None:
        for field, value in more.items():
            first = known.setdefault(field, value)
            if values.folded(str(first)) != values.folded(str(value)):
                both = f"{shown(str(first))} and {shown(str(value))}"
                message = f"The forms differ on the {_named(field)}: {both}. Which is right?"
                questions.append(Question(field, message))

    for each in applications:
        said = asdict(each)
        del said["coverages"], said["extras"], said["questions"], said["symbols"]
        add(facts, {field: value for field, value in said.items() if value not in (None, "")})
        add(coverages, each.coverages)
        add(extras, each.extras)
        for field, ticked in each.symbols.items():
            symbols[field] = tuple(sorted({*symbols.get(field, ()), *ticked}))
        questions += each.questions
    asked = tuple(dict.fromkeys(questions))
    whole = Application(coverages=coverages, extras=extras, questions=asked, symbols=symbols)
    return replace(whole, **facts)


def _named(field: str) -> str:
    if field == "naics":
        return "NAICS code"
    return field.replace("_", " ") + " date" * (field in ("effective", "expiration"))


class _Form:
    """Row A of a page, which is the first named insured's, and the business auto section."""

    def __init__(self, page: FormPage) -> None:
        self.boxes: Boxes = {name: text for name, text in page.get("A", {}).items() if text}
        self.questions: list[Question] = []

    def ask(self, field: str, message: str) -> None:
        self.questions.append(Question(field, message))

    def read(self, name: str, field: str, reader: Callable[[str], T]) -> T | None:
        text = self.boxes.get(name, "")
        try:
            return reader(text) if text and not cells.NOTHING.fullmatch(text) else None
        except BadValueError as error:
            self.ask(field, f"The form's {_named(field)} {error}.")
            return None


def _date(text: str) -> date:
    return values.calendar_date(text, month_first=True)  # as the forms' boxes are labelled


def _dollars(text: str) -> int:
    return values.whole_dollars(cells.number(text, "1,000", r"csl|ded\w*\.?"))


def _limit(text: str) -> int:
    if "/" in text:
        raise BadValueError(f"is split, {shown(text)}, and is not converted to a single limit")
    if (limit := _dollars(text)) < _LEAST_LIMIT:
        raise cells.wrong("in dollars, such as 1,000,000", text)
    return limit


def _application(page: FormPage) -> Application:
    form = _Form(page)
    address = {part: form.boxes.get(f"NamedInsured_MailingAddress_{part}", "") for part in _ADDRESS}
    form.boxes["address"] = ", ".join(filter(None, address.values()))
    is_137 = gives_coverages(page)
    found = Application(
        insured=form.read("NamedInsured_FullName", "insured", values.text) or "",
        effective=form.read("Policy_EffectiveDate", "effective", _date),
        expiration=form.read("Policy_ExpirationDate", "expiration", _date),
        individual_named_insured="NamedInsured_LegalEntity_IndividualIndicator" in form.boxes
        or None,
        address=form.read("address", "address", _line) or "",
        state=address["StateOrProvinceCode"].upper(),
        zip_code=address["PostalCode"],
        broker=form.read("Producer_FullName", "broker", _line) or "",
        naics=form.read("NamedInsured_NAICSCode", "naics", _naics) or "",
        business_start=_start(form.boxes.get("NamedInsured_BusinessStartDate", "")),
        coverages=_coverages(form, page) if is_137 else {},
        extras=_extras(form) if is_137 else {},
        symbols=_symbols(page),
    )
    if found.effective and found.expiration and found.expiration <= found.effective:
        form.ask("expiration", "The form's expiration date is not after its effective date.")
        found = replace(found, expiration=None)
    return replace(found, questions=tuple(form.questions))


def _line(text: str) -> str:
    return values.text(" ".join(text.split()))


def _naics(text: str) -> str:
    if found := re.fullmatch(r"\s*(\d{2,6})(?:[\s-]+\D*)?", text, re.A):
        return found[1]
    raise cells.wrong("one code, such as 238220", text)


def _symbols(page: FormPage) -> dict[str, tuple[int, ...]]:
    found = {
        field: tuple(
            number
            for number, word in enumerate(_SYMBOLS, 1)
            if page.get(row, {}).get(f"Vehicle_BusinessAutoSymbol_{word}Indicator")
        )
        for row, (field, _) in _SYMBOL_ROWS.items()
    }
    return {field: ticked for field, ticked in found.items() if ticked}


def _start(text: str) -> date | None:
    """It moves no premium, so one that is only a year asks no question."""
    try:
        return _date(text)
    except BadValueError:
        return None


def _liability(form: _Form) -> int | None:
    """A combined single limit is written in the box for each person."""
    names = ("BodilyInjury_PerPerson", "BodilyInjury_PerAccident", "PropertyDamage_PerAccident")
    given = {
        name: limit
        for name in names
        if (limit := form.read(f"Vehicle_{name}LimitAmount", "liability_limit", _limit))
    }
    is_single = "Vehicle_CombinedSingleLimit_LimitIndicator" in form.boxes
    is_split = "Vehicle_BodilyInjury_EachPersonLimitIndicator" in form.boxes
    if is_single and not is_split and len(set(given.values())) == 1:
        return max(given.values())
    if given:
        limits = " / ".join(f"${limit:,}" for limit in given.values())
        said = (
            f"asks for split liability limits of {limits}"
            if is_split or len(given) > 1
            else f"gives a liability limit of {limits}, but does not tick it as a single limit"
        )
        form.ask(
            "liability_limit", f"The form {said}. Which combined single limit is to be quoted?"
        )
    return None


def _uninsured(form: _Form) -> str | None:
    field, box = "uninsured_motorists", "Vehicle_UninsuredMotorists_"
    person = form.read(f"{box}BodilyInjuryPerPersonLimitAmount", field, _limit)
    accident = form.read(f"{box}BodilyInjuryPerAccidentLimitAmount", field, _limit)
    is_unreadable = any(asked.field == field for asked in form.questions)
    if damage := form.boxes.get(f"{box}PropertyDamagePerAccidentLimit"):
        form.ask(field, f"Uninsured motorists property damage of {shown(damage)} was not taken.")
    if is_unreadable:
        return None
    if person and accident and person > accident:
        form.ask(field, "The form's uninsured motorists limit is more for a person than in all.")
        return None
    return "/".join(str(limit) for limit in (person, accident) if limit) or None


def _coverages(form: _Form, page: FormPage) -> dict[str, CoverageValue]:
    def dollars(name: str, field: str) -> int | None:
        return form.read(f"Vehicle_{name}Amount", field, _dollars)

    found: dict[str, CoverageValue] = {
        "liability_limit": _liability(form),
        "medical_payments": dollars("MedicalPayments_PerPersonLimit", "medical_payments") or None,
        "uninsured_motorists": _uninsured(form),
        "other_than_collision_deductible": dollars(
            "Comprehensive_Deductible", "other_than_collision_deductible"
        ),
    }
    if found["other_than_collision_deductible"] is not None:
        found["other_than_collision"] = COMPREHENSIVE
    if not lists_vehicles(page):
        found["collision_deductible"] = dollars("Collision_Deductible", "collision_deductible")
    for row, (field, name) in _SYMBOL_ROWS.items():
        is_wanted = any(text and "AutoSymbol" in box for box, text in page.get(row, {}).items())
        if is_wanted and found[field] is None and all(q.field != field for q in form.questions):
            form.ask(field, f"{name} has a symbol ticked on the form, but no limit.")
    return {field: value for field, value in found.items() if value is not None}


def _extras(form: _Form) -> dict[str, dict[str, int]]:
    extras = {}
    for coverage, field, name, tick, box in (
        (
            "hired_auto_liability",
            "cost_of_hire",
            "Hired auto liability",
            "HiredBorrowed",
            "_HiredCostAmount",
        ),
        (
            "non_ownership",
            "employees",
            "Non-ownership liability",
            "NonOwned",
            "Group_EmployeeCount",
        ),
    ):
        if (figure := form.read(f"Vehicle_{tick}{box}", field, _dollars)) is not None:
            extras[coverage] = {field: figure}
        elif f"Vehicle_{tick}_YesIndicator" in form.boxes:
            wanted = field.replace("_", " ")
            form.ask(coverage, f"{name} is asked for, but the form does not give the {wanted}.")
    for group in ("Volunteer", "Partner"):
        if any(name.startswith(f"Vehicle_NonOwnedGroup_{group}") for name in form.boxes):
            message = (
                f"Non-ownership liability for {group.lower()}s is asked for, and was not taken."
            )
            form.ask("non_ownership", message)
    return extras
