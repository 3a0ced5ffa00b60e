"""The limits on a company's settings, whether they are typed in or come in a colleague's file."""

import re
from collections.abc import Callable, Collection
from typing import Any

from app.company import proposal_wording
from app.company.changes import Setting
from app.company.own_plan import check_own
from app.system.files import MEGABYTE
from app.words import values
from app.words.values import BadValueError
from engine.manuals.company import (
    FactorRule,
    MinimumLimits,
    MinimumPremium,
    Multiplier,
    Profile,
    VehicleCharge,
)
from engine.manuals.library import Library
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnPart, OwnStep
from engine.manuals.proposal_settings import FormEdition, ProposalWording
from engine.plans import PLANS
from engine.set_up.company_tables import OwnManual

MOST_LOGO_BYTES = MEGABYTE
LONGEST_NAME = 80
# A limit typed in thousands, as 25 for $25,000, would turn the check off unseen.
minimum_limit = values.whole_number(1_000, values.MOST_DOLLARS)


def short_name(value: object) -> str:
    name = " ".join(values.text(value).split())
    if len(name) > LONGEST_NAME:
        raise BadValueError(f"must be at most {LONGEST_NAME} characters long")
    return name


def required_name(value: object) -> str:
    if not (name := short_name(value)):
        raise BadValueError("must be filled in")
    return name


def _logo(value: bytes) -> None:
    if len(value) > MOST_LOGO_BYTES:
        raise BadValueError(f"must be at most {MOST_LOGO_BYTES // MEGABYTE} MB")


def manual_id(value: object) -> str:
    name = values.text(value).strip().upper()
    if not re.fullmatch(r"[A-Z0-9][A-Z0-9-]{1,23}", name):
        raise BadValueError("must be 2 to 24 letters, digits and hyphens, such as CO-2027")
    return name


_FIELDS: dict[type, dict[str, Callable[[Any], object]]] = {
    Profile: {"name": short_name, "legend": values.page_legend, "logo": _logo},
    Multiplier: {"value": values.multiplier, "state": short_name},
    MinimumPremium: {"amount": values.entered_amount, "state": short_name},
    VehicleCharge: {"name": required_name, "amount": values.entered_amount, "state": short_name},
    FactorRule: {"name": required_name, "lowest": values.multiplier, "highest": values.multiplier},
    MinimumLimits: {
        "state": required_name,
        "per_person": minimum_limit,
        "per_accident": minimum_limit,
        "property_damage": minimum_limit,
    },
    OwnStep: {"name": required_name, "state": short_name},
    CompanyCoverage: {
        "name": required_name,
        "rate": values.entered_amount,
        "minimum": lambda amount: values.entered_amount(amount or 0),
        "unit": short_name,
        "state": short_name,
    },
    CompanyForm: {
        "number": required_name,
        "title": required_name,
        "edition": short_name,
        "state": short_name,
    },
    ProposalWording: {
        "address": proposal_wording.address,
        "conditions": proposal_wording.conditions,
        "closing": proposal_wording.closing,
        "offer_days": proposal_wording.offer_days,
    },
    FormEdition: {"number": required_name, "edition": proposal_wording.edition},
    OwnManual: {
        "id": manual_id,
        "title": required_name,
        "state": required_name,
        "plan": values.one_of(PLANS),
        "what_if": values.text,
    },
}


def check_setting(setting: Setting | OwnManual) -> None:
    for field, check in _FIELDS[type(setting)].items():
        try:
            check(getattr(setting, field))
        except BadValueError as error:
            raise BadValueError(f"The {field.replace('_', ' ')} {error}") from error
    if isinstance(setting, OwnPart):
        check_own(setting)
    if isinstance(setting, FactorRule) and setting.lowest > setting.highest:
        raise BadValueError("The lowest factor must not be above the highest")
    if isinstance(setting, MinimumLimits) and setting.per_person > setting.per_accident:
        raise BadValueError("The limit for a person must not be above the limit for an accident")


def check_manual(own: OwnManual, library: Library, taken: Collection[str]) -> None:
    check_setting(own)
    if own.plan not in PLANS or values.folded(own.id) in map(values.folded, taken):
        raise BadValueError(f"There is already a manual called {own.id}")
    if own.based_on in library.by_id:
        model = library.manual(own.based_on).entry
        if model.plan != own.plan:
            raise BadValueError(f"{own.based_on} is on the {model.plan} plan, not the {own.plan}")
