"""Reads the shipped manuals from tables.db, each table on first use."""

import sqlite3
from datetime import date
from functools import cache, cached_property
from pathlib import Path, PurePath
from string import ascii_letters, digits
from threading import Lock
from weakref import finalize

from msgspec.json import decode

from engine.manuals.company import Company
from engine.manuals.manual import Manual, ManualEntry, StateRules
from engine.manuals.rule import Chapter
from engine.manuals.table import Row, Table, TableLayout

_AS_IT_IS = f"{ascii_letters}{digits}/:._-~".encode()


class UnknownManualError(LookupError):
    pass


def read_only_uri(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so a Windows network path keeps its server in the path."""
    spelled = path.as_posix().encode("utf-8", "surrogateescape")
    place = "".join(chr(byte) if byte in _AS_IT_IS else f"%{byte:02X}" for byte in spelled)
    return f"file://{'' if place.startswith('/') else '/'}{place}?mode=ro&immutable=1"


class Library:
    company = Company()

    def __init__(self, path: Path) -> None:
        uri = read_only_uri(path.resolve())
        self._database = sqlite3.connect(uri, uri=True, check_same_thread=False)
        self._turn = Lock()
        finalize(self, self._database.close)
        self.table_ids: dict[str, list[str]] = {}
        for table_set, table_id in self._select(
            "SELECT table_set, id FROM rating_tables ORDER BY rowid"
        ):
            self.table_ids.setdefault(table_set, []).append(table_id)
        self.by_id = {
            manual_id: Manual(
                decode(entry, type=ManualEntry),
                decode(state_rules, type=StateRules),
                self.table_ids,
                self.table,
            )
            for manual_id, entry, state_rules in self._select(
                "SELECT id, entry, state_rules FROM manuals ORDER BY rowid"
            )
        }

    @cached_property
    def editions(self) -> dict[str, str]:
        return {row[0]: row[1] for row in self._select("SELECT filing, edition FROM editions")}

    @cached_property
    def filings(self) -> dict[str, str]:
        """By table set."""
        query = "SELECT table_set, layout FROM rating_tables GROUP BY table_set"
        return {row[0]: decode(row[1], type=TableLayout).filing for row in self._select(query)}

    @cached_property
    def rules(self) -> list[Chapter]:
        rows = self._select("SELECT chapter FROM rules ORDER BY rowid")
        return [decode(row[0], type=Chapter) for row in rows]

    @cached_property
    def rule_titles(self) -> dict[str, str]:
        texts = (text for chapter in self.rules for text in chapter.rules)
        return {n: text.title_on(plan) for text in texts for plan, n in text.numbers.items()}

    def manual(self, manual_id: str) -> Manual:
        if manual_id not in self.by_id:
            raise UnknownManualError(manual_id)
        return self.by_id[manual_id]

    @property
    def manuals(self) -> dict[str, Manual]:
        """Those that rate vehicles. `by_id` has the others too."""
        return {manual.id: manual for manual in self.on_hand if manual.entry.rates_vehicles}

    @property
    def on_hand(self) -> list[Manual]:
        """The manuals that a user can choose."""
        return [manual for manual in self.by_id.values() if not manual.entry.is_absent]

    def model_of(self, plan: str) -> Manual:
        """The first manual on a plan, whose tables show what the plan needs."""
        return next(manual for manual in self.by_id.values() if manual.entry.plan == plan)

    def manual_on(self, manual_id: str, day: date | None) -> Manual:
        """The manual with the tables in force on a day. Only a company's tables are dated."""
        return self.manual(manual_id)

    def manual_or_absent(self, manual_id: str, day: date | None) -> Manual:
        """Earlier rates may lack a state that the company has added since. It rates nothing."""
        return self.manual_on(manual_id, day) if manual_id in self.by_id else _absent(manual_id)

    def table(self, table_set: str, table_id: str) -> Table:
        key = (table_set, table_id)
        ((layout, columns),) = self._select(
            "SELECT layout, columns FROM rating_tables WHERE table_set = ? AND id = ?", key
        )
        rows = self._select(
            "SELECT labels, cells FROM table_rows WHERE table_set = ? AND table_id = ? "
            "ORDER BY position",
            key,
        )
        return Table(
            decode(layout, type=TableLayout),
            decode(columns),
            [Row(tuple(decode(labels)), tuple(decode(cells))) for labels, cells in rows],
        )

    def _select(self, query: str, values: tuple[str, ...] = ()) -> list[tuple[str, ...]]:
        with self._turn:
            return self._database.execute(query, values).fetchall()


def rule_on(plan: str, key: str) -> str:
    """Such as "Rule 249", for the key "49" on the 2022 plan."""
    texts = (text for chapter in shipped_library().rules for text in chapter.rules)
    return f"Rule {next((t.numbers.get(plan, key) for t in texts if t.key == key), key)}"


@cache
def _absent(manual_id: str) -> Manual:
    shipped, notice = shipped_library(), f"{manual_id} is not among the rates of this quote."
    plan = shipped.on_hand[0].entry.plan
    entry = ManualEntry(manual_id, manual_id, manual_id, plan, (), notice=notice, is_absent=True)
    return Manual(entry, StateRules(), {}, shipped.table)


@cache
def shipped_library() -> Library:
    package = Path(__file__).resolve().parent.parent
    installed = package / "tables.db"
    return Library(installed if installed.exists() else package.parent / "tables.db")
