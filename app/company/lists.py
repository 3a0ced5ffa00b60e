"""The company's settings, history and missing tables as grids, for the screen and the terminal."""

from collections.abc import Sequence

from app.company.changes import Record, Setting, reverted
from app.company.own_plan import own_words
from app.documents.blocks import Cell, Column, Grid, Row, row_of
from app.words.wording import dollars, us_date
from engine.lines.notices import counted
from engine.lines.result import Status
from engine.manuals.company import (
    POLICY,
    FactorRule,
    MinimumLimits,
    MinimumPremium,
    Multiplier,
    Profile,
    VehicleCharge,
)
from engine.manuals.manual import Manual
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnPart, OwnStep
from engine.manuals.proposal_settings import FormEdition, ProposalWording
from engine.manuals.table import COMPANY, is_territory_table, printed_order
from engine.set_up.wanted import Wanted

ALL_STATES = "All states"
SCOPES = {
    "all": "All coverages",
    "liability": "All but physical damage",
    "physical_damage": "Physical damage",
}
HEADINGS: dict[type, tuple[Column, ...]] = {
    Multiplier: (Column("State"), Column("Coverage"), Column("From"), Column("Multiplier", True)),
    MinimumPremium: (Column("Applies to"), Column("State"), Column("Minimum", True)),
    VehicleCharge: (Column("Charge"), Column("State"), Column("On"), Column("Each", True)),
    FactorRule: (Column("Factor"), Column("On"), Column("Lowest", True), Column("Highest", True)),
    MinimumLimits: (
        Column("State"),
        *(Column(title, True) for title in ("A person", "An accident", "Property")),
    ),
    OwnStep: tuple(map(Column, ("Step", "By", "On", "State", "From"))),
    CompanyCoverage: tuple(map(Column, ("Coverage", "Charge", "Minimum", "State", "From"))),
    CompanyForm: tuple(map(Column, ("Form", "Title", "With", "State", "From"))),
}


def minimum_name(applies_to: str) -> str:
    return "The whole policy" if applies_to == POLICY else applies_to


def setting_words(setting: Setting) -> tuple[str, ...]:
    """Under the HEADINGS of its kind."""
    if isinstance(setting, OwnPart):
        return own_words(setting, ALL_STATES)
    if isinstance(setting, FormEdition):
        return setting.number, setting.edition
    if isinstance(setting, ProposalWording):
        address, days = setting.address.partition("\n")[0], counted(setting.offer_days, "day")
        return address or "No address", counted(len(setting.conditions), "condition"), days
    if isinstance(setting, Profile):
        return setting.name or "No name", "a logo" if setting.logo else "no logo"
    if isinstance(setting, FactorRule):
        return setting.name, SCOPES[setting.scope], f"{setting.lowest:f}", f"{setting.highest:f}"
    if isinstance(setting, MinimumLimits):
        amounts = (setting.per_person, setting.per_accident, setting.property_damage)
        return setting.state, *map(dollars, amounts)
    state = setting.state or ALL_STATES
    if isinstance(setting, Multiplier):
        coverage = setting.coverage.label if setting.coverage else SCOPES["all"]
        start = us_date(setting.start) if setting.start else "Any date"
        return state, coverage, start, f"{setting.value:f}"
    if isinstance(setting, MinimumPremium):
        return minimum_name(setting.applies_to), state, dollars(setting.amount)
    kind = "Every vehicle" if setting.on_trailers else "Self-propelled vehicles"
    return setting.name, state, kind, dollars(setting.amount)


def settings_grid(kind: type, settings: Sequence[Setting]) -> Grid:
    return Grid(HEADINGS[kind], [row_of(*setting_words(setting)) for setting in settings])


def history_grid(history: Sequence[Record]) -> Grid:
    """Newest first."""
    undone = reverted(history)
    rows = [
        row_of(
            str(record.number),
            f" {us_date(record.made)} {record.made:%H:%M}",
            ("Reverted: " if record.number in undone else "") + record.summary,
            tone="muted" if record.number in undone else "",
        )
        for record in reversed(history)
    ]
    return Grid([Column("No.", True), Column(" Made"), Column("Change")], rows, labels=2)


def wanted_grid(wanted: Sequence[Wanted]) -> Grid:
    def lack(each: Wanted) -> Cell:
        is_gap = each.lack in ("Absent", "Lost rows", "Part filled")
        return Cell(each.lack, Status.REFERRED if is_gap else Status.INDICATIVE)

    rows = [Row([Cell(x.table_id), lack(x), Cell(x.title), Cell(x.why, "muted")]) for x in wanted]
    return Grid([Column("Table"), Column("Status"), Column("Holds"), Column("Why")], rows, labels=2)


def table_list(manual: Manual, lacking: Sequence[Wanted], with_sound: bool, query: str) -> Grid:
    """Each table with every word of `query` in its number or title."""
    rows = {row.cells[0].text: Row(row.cells[:3]) for row in wanted_grid(lacking).rows}
    for table_id in manual.sources if with_sound else ():
        if table_id not in rows and (table := manual.table(table_id)):
            is_edited = any(repair.kind == "company" for repair in table.layout.repairs)
            state = (
                "Company's"
                if table.layout.filing == COMPANY
                else "Edited"
                if is_edited
                else "Filed"
            )
            rows[table_id] = row_of(table_id, state, table.layout.title)
    order = (
        sorted(rows, key=lambda t: (not is_territory_table(t), printed_order(t)))
        if with_sound
        else rows
    )
    words = query.casefold().split()
    texts = {name: f"{name} {rows[name].cells[2].text}".casefold() for name in order}
    found = [rows[name] for name, text in texts.items() if all(word in text for word in words)]
    return Grid(wanted_grid([]).columns[:3], found, labels=2)
