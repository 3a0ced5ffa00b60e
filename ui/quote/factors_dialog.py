"""Applies the company's named factors to the quote or to some vehicles, each with a reason."""

from PySide6.QtWidgets import QWidget

from app.company.lists import SCOPES
from app.editing import edits
from app.words import typed, values
from app.words.values import BadValueError
from engine.lines.notices import counted
from engine.quotes.quote import AppliedFactor
from ui.open_quote.document import Document
from ui.parts.entry_dialog import Answers, Entry, EntryDialog

_factor = typed.number(values.multiplier, "0.95")


def ask_factors(parent: QWidget, document: Document, on_vehicles: bool) -> None:
    quote, rows = document.quote, document.rows
    rules = {rule.name: rule for rule in document.result.policy.company.factors}
    standing = {f.name: f for f in (quote.vehicles[rows[0]] if on_vehicles else quote).factors}
    entries = []
    for name in {**rules, **standing}:
        rule, now = rules.get(name), standing.get(name)
        cap = (
            f"{rule.lowest:f} to {rule.highest:f}, on {SCOPES[rule.scope].lower()}" if rule else ""
        )
        entries += [
            Entry(f"value {name}", name, now and now.value, _factor, hint=cap, is_required=False),
            Entry(
                f"reason {name}",
                "Reason",
                now and now.reason,
                values.optional_text,
                is_required=False,
            ),
        ]

    def submit(answers: Answers) -> None:
        factors = []
        for name in {**rules, **standing}:
            value, reason, rule = (
                answers[f"value {name}"],
                answers[f"reason {name}"],
                rules.get(name),
            )
            if value is None:
                continue
            if rule is None:
                raise BadValueError(f"The company no longer has “{name}”: clear it")
            if not rule.lowest <= value <= rule.highest:
                raise BadValueError(f"“{name}” must be from {rule.lowest:f} to {rule.highest:f}")
            if not reason:
                raise BadValueError(f"Give a reason for “{name}”: the file must show why")
            factors.append(AppliedFactor(name, value, reason))
        if len(factors) > values.MOST_FACTORS:
            raise BadValueError(f"At most {values.MOST_FACTORS} factors can be applied")
        put = edits.set_on_vehicles if on_vehicles else edits.set_on_quote
        document.edit("change of factors", lambda draft: put(draft, "factors", tuple(factors)))

    subject = counted(len(rows), "vehicle") if on_vehicles else "the quote"
    about = "Leave a factor empty to go without it. A vehicle's own takes the place of the quote's."
    EntryDialog(parent, f"Company factors on {subject}", entries, submit, about=about).open()
