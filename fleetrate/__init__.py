"""FleetRate for scripts: the part to build on. docs/scripting.md describes it."""

from fleetrate.name_clash import check_names

check_names()

from app import __version__
from app.system.errors import InputError
from engine.lines.result import QuoteResult
from engine.quotes.quote import Quote
from fleetrate.frames import lines, vehicles
from fleetrate.quoting import (
    Imported,
    changed,
    compare,
    import_schedule,
    rate,
    read_quote,
)
from fleetrate.renewing import Renewed, renew

__all__ = [
    "Imported",
    "InputError",
    "Quote",
    "QuoteResult",
    "Renewed",
    "__version__",
    "changed",
    "compare",
    "import_schedule",
    "lines",
    "rate",
    "read_quote",
    "renew",
    "vehicles",
]
