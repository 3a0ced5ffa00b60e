"""Whose multiplier turns a loss cost into a company rate."""

from functools import lru_cache

from engine.extras.catalog import EXTRAS
from engine.lines.loss_costs import MEDICAL_PAYMENTS_TABLE
from engine.manuals.manual import Manual
from engine.manuals.table import Table, is_territory_table
from engine.plans import PLANS
from engine.quotes.coverage import Coverage
from engine.rules.edition import Edition
from engine.rules.links import UNINSURED_MOTORISTS
from engine.rules.rule_book import rule_book
from engine.rules.specimens import specimens
from engine.working.expression import leaves


def coverage_of(manual: Manual, table: Table, row: int, column: int) -> Coverage:
    table_id, heading = table.layout.id, table.columns[column]
    if table_id == MEDICAL_PAYMENTS_TABLE:
        return Coverage.MEDICAL_PAYMENTS
    if is_territory_table(table_id) or table_id == PLANS[manual.entry.plan].tables.zone_loss_costs:
        named = (each for each in Coverage if heading.startswith(each.label))
        return next(named, Coverage.OTHER_THAN_COLLISION)
    is_collision = "collision" in " ".join([heading, *table.rows[row].labels]).lower()
    by_peril = Coverage.COLLISION if is_collision else Coverage.OTHER_THAN_COLLISION
    return _rated_with(manual, table_id) or by_peril


@lru_cache(maxsize=256)
def _rated_with(manual: Manual, table_id: str) -> Coverage | None:
    """That of the additional coverage which reads the table. With none, the peril decides."""
    rule = rule_book(manual).of_table(table_id)
    if rule is None or UNINSURED_MOTORISTS in rule.prints:
        return Coverage.UNINSURED_MOTORISTS
    siblings = (table_id, table_id.replace("(b)(LC)", "(a)(LC)"))  # blanket drive-away is a flag
    for name in filter(EXTRAS.__contains__, rule.prints):
        steps = (leaf for x in specimens(Edition(manual), name) for leaf in leaves(x.whole))
        if any(step.citation and step.citation.table in siblings for step in steps):
            return EXTRAS[name].rated_with
    return Coverage.LIABILITY
