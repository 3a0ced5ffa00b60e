"""Checks that what the account promises agrees with what is bought."""

from collections.abc import Iterator

from engine.checks.check import Finding, Subject
from engine.lines.notices import lacks_uninsured_motorists
from engine.manuals.company import PHYSICAL_DAMAGE
from engine.quotes.account_details import Symbols
from engine.quotes.coverage import Coverage
from engine.quotes.symbols import BUSINESS_AUTO_SYMBOLS, DEALER_SYMBOLS

SYMBOLS_FIELD = "account.symbols.{}"
# A kind of auto, and the symbols that reach it.
_REACHED_BY = {
    "hired": {1, 8, 21, 28},
    "non-owned": {1, 9, 21, 29},
    "scheduled": {*range(1, 8), 19, *range(21, 28)},
}


def _chosen(subject: Subject) -> Iterator[tuple[Coverage, Symbols, dict[Coverage, Symbols]]]:
    """Each coverage with symbols of the account's own, and the symbols that the lines bring."""
    if subject.quote.account.symbols:
        from engine.extras.covered_autos import following_symbols

        bought = following_symbols(subject.result)
        yield from ((c, symbols, bought) for c, symbols in subject.quote.account.symbols)


def symbol_without_line(subject: Subject) -> Iterator[Finding]:
    for coverage, symbols, bought in _chosen(subject):
        # The injury coverages have no lines for these autos, and go with the liability.
        paid = bought.get(coverage if coverage in PHYSICAL_DAMAGE else Coverage.LIABILITY, ())
        for kind in ("hired", "non-owned"):
            promising = _REACHED_BY[kind].intersection(symbols)
            if promising and _REACHED_BY[kind].isdisjoint(paid):
                message = (
                    f"{coverage.label} symbol {min(promising)} promises {kind} autos, and no line "
                    "charges for them. Add one under Additional coverages, or change the symbol."
                )
                yield Finding(message, SYMBOLS_FIELD.format(coverage))


def line_without_symbol(subject: Subject) -> Iterator[Finding]:
    for coverage, symbols, bought in _chosen(subject):
        for kind, reaching in _REACHED_BY.items():
            if reaching.intersection(bought.get(coverage, ())) and reaching.isdisjoint(symbols):
                message = f"{coverage.label} charges for {kind} autos, and no symbol covers them."
                yield Finding(message, SYMBOLS_FIELD.format(coverage))


def symbol_of_another_form(subject: Subject) -> Iterator[Finding]:
    for coverage, symbols, _ in _chosen(subject):
        from engine.extras.covered_autos import is_dealer

        form, own = "business auto", BUSINESS_AUTO_SYMBOLS
        if is_dealer(subject.quote):
            form, own = "auto dealers", DEALER_SYMBOLS
        if odd := [symbol for symbol in symbols if symbol not in own]:
            message = f"{coverage.label} symbol {odd[0]} is not one of the {form} form's."
            yield Finding(message, SYMBOLS_FIELD.format(coverage))


def offer_ends_first(subject: Subject) -> Iterator[Finding]:
    account = subject.quote.account
    if account.quoted_on and account.valid_until and account.valid_until < account.quoted_on:
        yield Finding("The offer ends before the date quoted.", "account.valid_until")


def rejected_and_bought(subject: Subject) -> Iterator[Finding]:
    quote = subject.quote
    is_bought = any(own.coverages.uninsured_motorists for own in subject.policy.each)
    is_both = quote.account.uninsured_motorists_rejected_on and is_bought
    if is_both and not lacks_uninsured_motorists(subject.result):
        message = "Uninsured motorists is on the quote, though the account says it was rejected."
        yield Finding(message, "account.uninsured_motorists_rejected_on")
