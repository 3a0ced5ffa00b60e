"""A manual's rules as tables/rules/ has them. docs/tables.md describes the fields."""

from typing import Literal

from msgspec import Struct

Kind = Literal["filed", "assumed", "absent", "practice"]


class Paragraph(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """`text` cites another rule by its key in square brackets."""

    on: str
    text: str
    kind: Kind = "filed"
    filed_in: tuple[str, ...] = ()  # table sets
    prints: tuple[str, ...] = ()
    # A manual has the paragraph only if it meets all of these.
    plan: str = ""
    states: tuple[str, ...] = ()
    not_in: tuple[str, ...] = ()
    vehicles: bool = False
    no_fault: bool = False
    having: str = ""
    lacking: str = ""


class RuleText(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """`numbers` and `titles` are by plan. The lists are what is printed in it or leads to it."""

    key: str
    numbers: dict[str, str]
    title: str
    says: tuple[Paragraph, ...]
    titles: dict[str, str] = {}
    prints: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()

    def title_on(self, plan: str) -> str:
        return self.titles.get(plan, self.title)


class Chapter(Struct, frozen=True, forbid_unknown_fields=True):
    title: str
    rules: tuple[RuleText, ...]
