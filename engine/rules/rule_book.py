"""The rules that one manual has, under its plan's numbers."""

import re
from collections.abc import Iterable
from functools import lru_cache

from msgspec import Struct

from engine.manuals.library import shipped_library
from engine.manuals.manual import Manual
from engine.manuals.rule import Kind, Paragraph, RuleText
from engine.manuals.table import is_territory_table, printed_order

METHOD = "A"  # the key of the rule that takes whatever no other does
_CITED = re.compile(r"\[(\w+)\]")
_NUMBERED = re.compile(r"(?<=Rule )\d+\b(?!\.\w)")  # not a paragraph, which may have moved


class Statement(Struct, frozen=True):
    """A paragraph as one manual has it. It stands in if it is another state's or edition's."""

    on: str
    text: str
    kind: Kind
    written: str  # the text as it is kept, which is the same on every plan
    filing: str = ""
    stands_in: bool = False
    state: str = ""  # whose filing it is from


class Rule(Struct, frozen=True):
    number: str
    title: str
    chapter: str
    says: tuple[Statement, ...]
    tables: tuple[str, ...]
    prints: tuple[str, ...]
    source: RuleText

    @property
    def heading(self) -> str:
        return f"Rule {self.number}. {self.title}"


class RuleBook:
    def __init__(self, manual: Manual) -> None:
        self._manual, library = manual, shipped_library()
        plan, state = manual.entry.plan, manual.entry.state
        self._own_sets = {
            source.table_set
            for each in library.by_id.values()
            if (each.entry.state, each.entry.plan) == (state, plan)
            for source in each.entry.sources
            if not source.stand_in
        }
        listed = [
            (c.title, text) for c in library.rules for text in c.rules if plan in text.numbers
        ]
        self._texts = [text for _, text in listed]
        self._numbers = {text.key: text.numbers[plan] for text in self._texts}
        held: dict[str, list[str]] = {key: [] for key in self._numbers}
        for table_id in sorted(manual.sources, key=printed_order):
            if not is_territory_table(table_id):
                held[self._key_of_table(table_id)].append(table_id)
        rules = (self._rule(chapter, text, held[text.key]) for chapter, text in listed)
        self.rules = {rule.number: rule for rule in rules if rule.says or rule.tables}

    def by_key(self, key: str) -> Rule | None:
        return self.rules.get(self._numbers.get(key, ""))

    def citing(self, text: str) -> str:
        """With this plan's number for each rule that it cites by key."""
        return _CITED.sub(lambda cited: f"Rule {self._numbers[cited[1]]}", text)

    def renumbered(self, note: str) -> str:
        """A filing's note cites rules by the legacy plan's numbers, which are their keys."""
        return _NUMBERED.sub(lambda cited: self._numbers.get(cited[0], cited[0]), note)

    def of_table(self, table_id: str) -> Rule | None:
        """The rule that has the table, or would if it were on hand."""
        return None if is_territory_table(table_id) else self.by_key(self._key_of_table(table_id))

    def _key_of_table(self, table_id: str) -> str:
        """One that stands in from the other plan has that plan's number."""
        number = table_id.partition(".")[0]
        numbered = [key for key, own in self._numbers.items() if own == number]
        moved = [text.key for text in self._texts if table_id.startswith(text.tables)]
        return [*numbered, *moved, number if number in self._numbers else METHOD][0]

    def _rule(self, chapter: str, text: RuleText, tables: list[str]) -> Rule:
        kept = [each for each in text.says if self._applies(each, tables)]
        prints = (*text.prints, *(name for each in kept for name in each.prints))
        number, title = self._numbers[text.key], text.title_on(self._manual.entry.plan)
        tables.sort(key=lambda table_id: printed_order(table_id.partition(".")[2]))
        says = tuple(map(self._statement, kept))
        return Rule(number, title, chapter, says, tuple(tables), prints, text)

    def _applies(self, said: Paragraph, tables: Iterable[str]) -> bool:
        entry, sources = self._manual.entry, self._manual.sources
        supplied = (t for t in tables if not sources[t].stand_in)
        return (
            said.plan in ("", entry.plan)
            and (not said.states or entry.state in said.states)
            and entry.state not in said.not_in
            and (entry.rates_vehicles or not said.vehicles)
            and (entry.no_fault or not said.no_fault)
            and (not said.having or said.having in sources)
            and not (said.lacking and any(t.endswith(said.lacking) for t in supplied))
        )

    def _statement(self, said: Paragraph) -> Statement:
        text = self.citing(said.text)
        if not said.filed_in:
            return Statement(said.on, text, said.kind, said.text)
        own = [name for name in said.filed_in if name in self._own_sets]
        library, table_set = shipped_library(), (own or said.filed_in)[0]
        states = {
            each.entry.state
            for each in library.by_id.values()
            for source in each.entry.sources
            if source.table_set == table_set and not source.stand_in
        }
        filing, state = library.filings[table_set], states.pop() if len(states) == 1 else ""
        return Statement(said.on, text, said.kind, said.text, filing, not own, state)


@lru_cache(maxsize=32)
def rule_book(manual: Manual) -> RuleBook:
    return RuleBook(manual)
