"""The additional coverages for physical damage."""

from engine.extras.description import Description, Minimum, has_table
from engine.extras.exposure import Exposure
from engine.extras.inputs import WORDS, Fields, Input, amounts_of, count, dollars, listed, peril
from engine.manuals.axis import read_band
from engine.manuals.manual import Manual
from engine.plans.plan import Factors
from engine.quotes.coverage import Coverage
from engine.working.expression import Expression

_HIRED_AUTO = "90.C.3.c.(LC)"
_HIRED_PERILS = ("comprehensive", "collision", "specified_causes")
_EQUIPMENT = "95.B.2.a.(LC)"
_SINGLE_INTEREST = "70.C.1.a.(LC)"
_AUTOS = count("Autos", "autos")
_AMOUNT = dollars("amount", "Amount of insurance")


def _by_amount(x: Exposure, cost: Expression) -> Factors:
    return cost, x.hundreds("amount")


def _hired_deductibles(manual: Manual, fields: Fields) -> list[int]:
    table, wanted = manual.table(_HIRED_AUTO), WORDS["peril"].get(fields.get("peril", ""))
    bands = (read_band(key[1]) for key in (table.row_keys if table else ()) if key[0] == wanted)
    return [band.low for band in bands if band]


def _hired_cost(x: Exposure) -> Expression:
    is_collision = x.value("peril") == "collision"
    deductible = x.value("deductible") if is_collision else x.fields.get("deductible")
    row = (x.word("peril"), f"{deductible:,}" if deductible else "None")
    field = "deductible" if x.value("peril") in _HIRED_PERILS else "peril"
    return x.loss_cost(_HIRED_AUTO, row, field=field)


def _snowmobile_cost(x: Exposure) -> Expression:
    row = x.word("peril")
    if x.value("peril") == "comprehensive":
        row += f", {'includes' if x.flag('through_ice') else 'excludes'} breaking through ice"
    return x.loss_cost("80.B.5.(LC)", row, field="peril")


def _single_interest_cost(x: Exposure) -> Expression:
    column = f"{x.word('peril')}, {'used' if x.flag('used') else 'new'}"
    return x.loss_cost(_SINGLE_INTEREST, x.value("balance"), column)


def _single_interest_formula(x: Exposure, cost: Expression) -> Factors:
    """The open band's figure is a rate per $100."""
    table = x.manual.table(_SINGLE_INTEREST)
    is_rate = table is not None and table.row_axis.bands[-1].holds(int(x.value("balance")))
    return (cost, x.hundreds("balance")) if is_rate else (cost,)


COVERAGES = (
    Description(
        "hired_auto_damage",
        "Hired auto physical damage",
        (
            peril(*_HIRED_PERILS),
            Input("deductible", "Deductible", "dollars", _hired_deductibles, usual=100),
            dollars("cost_of_hire", "Cost of hire"),
        ),
        _hired_cost,
        lambda x, cost: (cost, x.hundreds("cost_of_hire")),
        None,
        is_prorated=False,
        minimum=Minimum("Hired auto physical damage", "90.C.3.e.(LC)"),
        class_code="6614",
    ),
    Description(
        "rental_reimbursement",
        "Rental reimbursement",
        (
            peril("comprehensive", "collision", "specified_causes"),
            _AUTOS,
            dollars("daily_limit", "Daily limit"),
            count("Days", "days"),
        ),
        lambda x: x.loss_cost("94.B.3.(LC)", x.word("peril"), field="peril"),
        lambda x, cost: (cost, x.units("autos"), x.hundreds("daily_limit"), x.units("days")),
        None,
    ),
    Description(
        "electronic_equipment",
        "Electronic equipment",
        (Input("limit", "Added limit", "dollars", amounts_of(_EQUIPMENT)), _AUTOS),
        lambda x: x.loss_cost(_EQUIPMENT, x.value("limit"), field="limit"),
        lambda x, cost: (cost, x.units("autos")),
        Coverage.OTHER_THAN_COLLISION,
    ),
    Description(
        "tapes",
        "Tapes, records and discs",
        (_AUTOS,),
        lambda x: x.loss_cost("96.B.(LC)", "Each auto"),
        lambda x, cost: (cost, x.units("autos")),
        Coverage.OTHER_THAN_COLLISION,
    ),
    Description(
        "antique",
        "Antique auto physical damage",
        (peril("comprehensive", "collision", "fire_theft", "fire"), _AMOUNT),
        lambda x: x.loss_cost("66.B.2.(LC)", x.word("peril"), field="peril"),
        _by_amount,
        None,
        remark="$50 deductible",
        class_code="9620",
    ),
    Description(
        "motorcycle_damage",
        "Motorcycle physical damage",
        (peril("fire_theft", "fire"), _AMOUNT),
        lambda x: x.loss_cost("77.B.4.a.(2)(LC)", x.word("peril"), field="peril"),
        _by_amount,
        None,
        class_code="7942",
    ),
    Description(
        "snowmobile_damage",
        "Snowmobile physical damage",
        (
            peril("comprehensive", "collision"),
            _AMOUNT,
            Input(
                "through_ice",
                "Includes breaking through ice",
                "flag",
                applies=lambda _, fields: fields.get("peril") == "comprehensive",
            ),
        ),
        _snowmobile_cost,
        _by_amount,
        None,
        remark="$100 deductible",
        class_code="7964",
    ),
    Description(
        "conversion",
        "Conversion (leasing and rental)",
        (Input("vehicle_type", "Vehicle type", "word", listed(*WORDS["vehicle_type"])), _AMOUNT),
        lambda x: x.loss_cost("75.B.3.b.(LC)", x.word("vehicle_type")),
        _by_amount,
        Coverage.OTHER_THAN_COLLISION,
    ),
    Description(
        "single_interest",
        "Single interest",
        (
            peril("comprehensive", "collision", "fire_theft", "conversion"),
            dollars("balance", "Unpaid balance"),
            Input("used", "Used auto", "flag"),
        ),
        _single_interest_cost,
        _single_interest_formula,
        None,
        offered=has_table(_SINGLE_INTEREST),
    ),
)
