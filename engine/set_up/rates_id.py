"""Names the company's rates that bear on a quote, so that any laptop can tell if it has them."""

from collections.abc import Iterable
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from engine.lines.result import QuoteResult
from engine.manuals.library import Library
from engine.manuals.manual import Manual
from engine.plans.policy import policy_of, states_of
from engine.quotes.quote import Quote
from engine.set_up.company_tables import CompanyLibrary, OwnManual
from engine.working.fingerprint import fingerprint

_ENTERED = "*"  # marks a state whose multiplier is the quote's, so that the company's is no matter


class _Rates(Struct, frozen=True):
    """Saved files keep its fingerprint, so a field that it gains must have a default."""

    multipliers: tuple[object, ...] = ()
    settings: tuple[str, ...] = ()
    manuals: tuple[object, ...] = ()
    tables: tuple[object, ...] = ()
    own_plan: tuple[str, ...] = ()
    is_sample: bool = False


def rates_id(library: Library, quote: Quote) -> str:
    """Unused states, later dates and the order of the company's changes make no difference."""
    own = _of_manual(library, quote.manual, quote.effective, quote.lcm is not None)
    return own + state_rates(library, quote, [each.manual.id for each in states_of(quote, library)])


def state_rates(library: Library, quote: Quote, manual_ids: Iterable[str]) -> str:
    """A part for each, to follow the quote's own. A mid-term change may add more."""
    entered = {name: quote.lcm_in(name) is not None for name in manual_ids}
    return "".join(
        f";{name}={_ENTERED * is_so}{_of_manual(library, name, quote.effective, is_so)}"
        for name, is_so in entered.items()
    )


def with_later_states(named: str, quote: Quote) -> str:
    """The rates of the inception, and of each state that a recorded change has brought."""
    return named + "".join(e.state_rates for e in (quote.ledger.entries if quote.ledger else ()))


def has_rates(library: Library, named: str, quote: Quote) -> bool:
    own, *others = with_later_states(named, quote).split(";")
    wanted = [(quote.manual, quote.lcm is not None, own)]
    for name, _, part in (other.rpartition("=") for other in others):
        wanted.append((name, part.startswith(_ENTERED), part.removeprefix(_ENTERED)))
    return all(
        _of_manual(library, name, quote.effective, is_entered) == part
        for name, is_entered, part in wanted
    )


def _of_manual(library: Library, manual_id: str, day: date | None, is_entered: bool) -> str:
    if manual_id not in library.by_id:
        return "absent"
    manual, company = library.manual_on(manual_id, day), library.company
    quote = Quote(manual=manual_id, effective=day)
    policy = policy_of(quote, manual, 0, False, library)
    figures = [policy.multiplier] if policy.multiplier else [f for _, f in policy.multipliers]
    states = ("", manual.entry.state)
    ours: list[object] = [each for each in company.minimums if each.state in states]
    ours += [each for each in company.charges if each.state in states]
    lineage = _lineage(library, manual.id)
    rates = _Rates(
        () if is_entered else tuple(figure.value for figure in figures),
        tuple(sorted(map(fingerprint, (*ours, *company.factors)))),
        tuple((own.id, own.plan, own.no_fault, own.based_on) for own in lineage),
        _own_tables(library, manual, lineage),
        own_plan=tuple(
            fingerprint(replace(each, state="", start=None))
            for each in (*policy.steps, *policy.company_coverages)
        ),
    )
    return fingerprint(replace(rates, is_sample=company.is_sample))


def has_its_rates(result: QuoteResult) -> bool:
    """Whether what-ifs on it are priced on the rates that its own premiums were."""
    kept = result.as_quoted
    return kept is None or has_rates(result.policy.library, kept.rates_id, result.quote)


def _lineage(library: Library, manual_id: str) -> list[OwnManual]:
    own = library.own_manuals.get(manual_id) if isinstance(library, CompanyLibrary) else None
    return [own, *_lineage(library, own.based_on)] if own else []


def _own_tables(library: Library, manual: Manual, lineage: list[OwnManual]) -> tuple[object, ...]:
    """Those that are not as shipped."""
    if not isinstance(library, CompanyLibrary):
        return ()
    shipped = library.shipped.by_id.get(lineage[-1].based_on if lineage else manual.id)
    names = {manual.id, *(own.based_on for own in lineage)}
    changed = {change.table_id for change in library.changes if change.manual in names}
    changed |= {table.table_id for own in lineage for table in own.tables}
    found = []
    for table_id in sorted(changed):
        table, usual = manual.table(table_id), shipped.table(table_id) if shipped else None
        if table and not (usual and (usual.layout, usual.rows) == (table.layout, table.rows)):
            found.append((table_id, table.columns, table.rows))
    return tuple(found)
