"""Re-rates a book's quotes under both sides, and gathers what its reader must be told."""

from collections import Counter

from engine.book.impact import Impact, LeftOut, Side, histogram, movers
from engine.book.impact_lines import Lines
from engine.book.rating import rate_books
from engine.book.result import BookResult
from engine.lines.garaging import under_edition
from engine.lines.notices import counted
from engine.manuals.library import Library
from engine.manuals.manual import ManualEntry
from engine.premiums.judgments import carried
from engine.progress import Progress, stretch, unwatched
from engine.quotes.audit_terms import rated_audit
from engine.quotes.quote import Quote
from engine.quotes.states import other_manuals, with_edition

_OWN_MULTIPLIER = "The company's multipliers do not bear on {} with a multiplier entered."
_LOSS_COSTS = "With no loss cost multiplier, the figures of {} are loss costs and not premiums."
_ONE_MULTIPLIER = "No multiplier is in force {}, so it would set loss costs against premiums."
_JUDGED = "What was entered by judgment on {} is the same on both sides."
_SAVED = (
    "Both sides are rated afresh. On {}, the premium as bound or quoted is ${:,}, where the "
    "earlier side has ${:,}."
)
_ADVANCE = "The advance premium on {} is built from entered premiums, so no rate moves it."
_MOST_CAUSES = 5
_CHANGED = "Mid-term changes, cancellations and audits on {} are not counted."


class Study:
    """Takes quotes one at a time, and then rates them together."""

    def __init__(
        self,
        before: Side,
        after: Side,
        library: Library,
        strict: bool = False,
        draft: Library | None = None,
    ) -> None:
        """`draft` takes the place of `library` on the later side."""
        self._libraries = (library, draft or library)
        self.left_out: list[LeftOut] = []
        self._sides, self._library, self._strict = (before, after), library, strict
        self._names: list[str] = []
        self._quotes: list[Quote] = []
        self._saved: list[int | None] = []
        self._remarks: Counter[str] = Counter()
        self._causes: set[str] = set()
        self._notices: dict[str, None] = {}

    def add(self, name: str, quote: Quote, own: ManualEntry, saved: int | None = None) -> None:
        """`own` is the quote's manual, perhaps another laptop's, and `saved` its kept total."""
        if reason := self._obstacle(quote, own):
            self.left_out.append(LeftOut(name, reason))
        else:
            self._names.append(name)
            self._quotes.append(quote)
            self._saved.append(saved)

    def impact(self, by_vehicle: bool = False, progress: Progress = unwatched) -> Impact:
        lines, sides = Lines(), (self._rated(turn, progress) for turn in (0, 1))
        moved = []
        for name, saved, before, after in zip(self._names, self._saved, *sides, strict=True):
            if before.policy.has_multiplier == after.policy.has_multiplier:
                lines.add(name, before, after)
                self._remark_on(before, after)
                if saved is not None and saved != before.subtotal.premium:
                    moved.append((saved, before.subtotal.premium))
            else:
                lacking = "after" if before.policy.has_multiplier else "before"
                self.left_out.append(LeftOut(name, _ONE_MULTIPLIER.format(lacking)))
        overall, units, cuts = lines.summed(by_vehicle)
        cautions = [
            remark.format("this schedule" if by_vehicle else counted(count, "quote"))
            for remark, count in self._remarks.items()
        ]
        if moved:
            sums = (sum(side) for side in zip(*moved, strict=True))
            cautions.append(_SAVED.format(counted(len(moved), "quote"), *sums))
        if self._strict:
            cautions.append("Strict mode refers each line that uses a stand-in or inferred figure.")
        return Impact(
            *self._sides,
            "vehicle" if by_vehicle else "quote",
            lines.vehicles,
            overall,
            units,
            cuts,
            histogram(units),
            *movers(units),
            sorted(self.left_out, key=lambda each: each.name),
            cautions,
            list(self._notices),
            self._library.company,
        )

    def _obstacle(self, quote: Quote, own: ManualEntry) -> str:
        """A side's manual takes the place of the quote's for that state, and the others stay."""
        names = other_manuals(quote)
        used = [own, *(self._library.manual_or_absent(name, None).entry for name in names)]
        for side, library in zip(self._sides, self._libraries, strict=True):
            new = library.manual(side.manual).entry if side.manual else None
            for entry in (new if new and new.state == each.state else each for each in used):
                if entry.is_absent or library.manual_or_absent(entry.id, None).entry.is_absent:
                    return f"Its manual, {entry.id}, is not on this computer."
            if new and all(each.state != new.state for each in used):
                states = " and ".join(dict.fromkeys(each.state for each in used))
                return f"It is a {states} quote, and {new.id} is for {new.state}."
        return ""

    def _rated(self, turn: int, progress: Progress) -> list[BookResult]:
        side = self._sides[turn]
        return rate_books(
            [self._under(side, self._libraries[turn], quote) for quote in self._quotes],
            strict=self._strict,
            library=self._libraries[turn],
            rates_on=side.day,
            progress=stretch(progress, turn * 50, turn * 50 + 50),
        )

    def _under(self, side: Side, library: Library, quote: Quote) -> Quote:
        if not side.manual:
            return quote
        # The quote's own manual may be another laptop's, whose state only its file tells.
        moved = under_edition(quote, side.manual, library)
        return carried(
            quote, moved or with_edition(quote, quote.manual, side.manual), self._library
        )

    def _remark_on(self, before: BookResult, after: BookResult) -> None:
        quote = before.quote
        is_judged = any(each.judgments for each in quote.vehicles) or any(
            each.judgment for each in quote.extras
        )
        applies = {
            _LOSS_COSTS: not before.policy.has_multiplier,
            _OWN_MULTIPLIER: any(quote.lcm_in(m.id) is not None for m in before.policy.manuals)
            and self._libraries[1].company.multipliers,
            _JUDGED: is_judged,
            _ADVANCE: before.policy.has_advance,
            _CHANGED: quote.mid_term_changes
            or quote.cancellation
            or quote.audit != rated_audit(quote),
        }
        self._remarks.update(remark for remark, is_so in applies.items() if is_so)
        for side, book in (("Before", before), ("After", after)):
            factors = book.policy.modifications
            gaps = (gap for each in (*factors.experience, *factors.schedule) for gap in each.gaps)
            for reason in dict.fromkeys(gap.reason for gap in gaps):
                if reason in self._causes or len(self._causes) < _MOST_CAUSES:
                    self._causes.add(reason)
                    plain = reason.replace("{", "{{").replace("}", "}}")
                    self._remarks[f"{side}, modified lines are referred on {{}}. {plain}"] += 1
        for entry in (each.entry for each in (*before.policy.manuals, *after.policy.manuals)):
            for notice in filter(None, (entry.notice, entry.indicative_notice)):
                self._notices[notice if entry.id in notice else f"{entry.id}: {notice}"] = None
