"""The template's optional sheets, whose rows take the place of the filing's multistate data."""

from msgspec import Struct

from app.review.experience_forms import Form, Heading
from engine.review.segments import LIABILITY_PARTS, SEGMENTS, VEHICLES, spoken


class Newer(Struct, frozen=True):
    """`tables` gives the review's table for each kind of row."""

    subject: str
    form: Form
    tables: dict[str, str]
    fewest: int  # rows to a table
    lag: int = 0  # years by which it may end before the latest accident year


def _figures(*names: str, holds: str = "{}") -> tuple[Heading, ...]:
    return tuple(Heading(n, holds.format(spoken(n).capitalize()), "above_zero") for n in names)


_DAMAGE = [each for each in SEGMENTS if not each.is_liability]
_KIND, _PERIOD = Heading("name", "Kind", "kind"), Heading("period", "Year ending", "period")
_YEAR = Heading("year", "Year", "year")
NEWER = (
    Newer(
        "liability claim costs",
        Form(
            "Newer claim costs",
            "",
            "The multistate average paid liability claim, for years that end a quarter apart.",
            (_PERIOD, *_figures(*LIABILITY_PARTS)),
        ),
        {"": "claim-costs-multistate"},
        3,
    ),
    Newer(
        "physical damage severity",
        Form(
            "Newer severity",
            "",
            "The average claim by deductible: $250 to $1,000 for other than collision, and $500 "
            "to $2,000 for collision.",
            (
                *(_KIND, _PERIOD),
                *(
                    Heading(str(d), f"${d:,} deductible", "above_zero")
                    for d in (250, 500, 1000, 2000)
                ),
            ),
        ),
        {each.title: f"severity-{each.key}" for each in _DAMAGE},
        10,
    ),
    Newer(
        "cost new",
        Form(
            "Newer cost new",
            "",
            "The average relativity for cost new.",
            (_KIND, _PERIOD, *_figures("other_than_collision", "collision")),
        ),
        {title: f"cost-new-{vehicle}" for vehicle, title in VEHICLES.items()},
        9,
    ),
    Newer(
        "expense",
        Form(
            "Newer expense",
            "",
            "Calendar years, in thousands. Physical damage has all its expense in the last column.",
            (
                *(_KIND, _YEAR, *_figures("losses")),
                Heading("allocated", "Allocated expense", "amount"),
                Heading("expenses", "Expense to load", "amount"),
            ),
        ),
        {spoken(k).capitalize(): f"expense-{k}" for k in (*LIABILITY_PARTS, "physical_damage")},
        5,
        lag=1,
    ),
    Newer(
        "development",
        Form(
            "Newer development",
            "",
            "Multistate cumulative losses by year: incurred for liability, otherwise paid.",
            (_KIND, _YEAR, *_figures(*map(str, range(15, 124, 12)), holds="{} months")),
        ),
        {
            f"{VEHICLES[each.vehicle]}, {spoken(part)}": f"multistate-{each.vehicle}_{part}"
            for each in SEGMENTS
            for part in each.parts
        },
        10,
    ),
)
