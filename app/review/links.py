"""Which figures of a manual the review derives. It imports nothing of the review itself."""

from engine.manuals.table import is_territory_table
from engine.working.expression import Citation

WYOMING_FILING, MULTISTATE_FILING = "CA-2020-BRLA1", "CA-2009-RLC09"
DERIVATION = "derivation"
_MULTISTATE_EXHIBITS = {"49.G.3.d.(LC)": "false-pretense", "95.B.2.a.(LC)": "equipment"}


def deriving_exhibit(cell: Citation) -> str | None:
    """Auto dealers were not reviewed."""
    if cell.filing == WYOMING_FILING and is_territory_table(cell.table):
        return None if cell.row.endswith("Auto dealers") else DERIVATION
    return _MULTISTATE_EXHIBITS.get(cell.table) if cell.filing == MULTISTATE_FILING else None
