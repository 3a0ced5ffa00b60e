"""Puts a vehicle on the manual of the state where it is garaged."""

from collections.abc import Sequence

from msgspec.structs import replace

from engine.lines.garaging import manuals_of_state, state_of, state_of_zip
from engine.manuals.library import Library
from engine.quotes.quote import Quote, StateTerms, Vehicle
from engine.quotes.states import manuals_used, other_manuals, with_terms


class Placer:
    def __init__(self, library: Library, preferred: Sequence[str]) -> None:
        """`preferred` are the manuals that the quote has already, its own first."""
        self._library, self._preferred = library, preferred
        self.home = preferred[0]
        self._chosen: dict[str, str | None] = {}

    @classmethod
    def of(cls, quote: Quote, library: Library) -> "Placer":
        return cls(library, [*manuals_used(quote), *(terms.manual for terms in quote.states)])

    def state_of(self, manual_id: str | None) -> str:
        return state_of(self._library.manual_or_absent(manual_id or self.home, None))

    def where(self, vehicle: Vehicle) -> str:
        return vehicle.garaging_state or self.state_of(vehicle.manual)

    def manual_for(self, state: str) -> str | None:
        """One that the quote has, else the company's newest, else the first that is shipped."""
        if state not in self._chosen:
            there = [manual.id for manual in manuals_of_state(state, self._library)]
            ranked = (*self._preferred, *reversed(self._adopted()), *there)
            self._chosen[state] = next((name for name in ranked if name in there), None)
        return self._chosen[state]

    def own_manual(self, state: str | None) -> str | None:
        """As a vehicle holds it: None for the quote's, and where the state has none."""
        found = self.manual_for(state) if state else None
        return None if found == self.home else found

    def garaged_in(self, vehicle: Vehicle, state: str | None) -> Vehicle:
        """None is the quote's state. A territory never crosses states, so a move clears it."""
        wanted = state or self.state_of(None)
        is_right = state and vehicle.manual and self.state_of(vehicle.manual) == state
        return replace(
            vehicle,
            garaging_state=state,
            manual=vehicle.manual if is_right else self.own_manual(state),
            territory=vehicle.territory if self.where(vehicle) == wanted else None,
        )

    def in_state_of_zip(self, vehicle: Vehicle) -> Vehicle:
        """Moved, if its ZIP code is in another state."""
        code = (vehicle.garaging_zip or "")[:5]
        state = state_of_zip(code) if len(code) == 5 and code.isdecimal() else None
        return (
            self.garaged_in(vehicle, state) if state not in (None, self.where(vehicle)) else vehicle
        )

    def based_in(self, quote: Quote, manual_id: str) -> Quote:
        """With another state's manual as its own. A vehicle known to be in the old state stays.

        So do all of them where the quote had the new state already, as the two only change places.
        """
        old, new = self.state_of(None), self.state_of(manual_id)
        is_swap = any(self.state_of(each.manual) == new for each in quote.vehicles)

        def placed(vehicle: Vehicle) -> Vehicle:
            if vehicle.manual:
                return replace(vehicle, manual=None) if vehicle.manual == manual_id else vehicle
            if vehicle.garaging_state == old or (is_swap and not vehicle.garaging_state):
                return replace(vehicle, manual=quote.manual)
            return vehicle if vehicle.garaging_state else replace(vehicle, territory=None)

        terms, left = quote.terms_in(manual_id), quote.terms_in(quote.manual)
        vehicles = tuple(map(placed, quote.vehicles))
        moved = replace(quote, manual=manual_id, territory=terms.territory, vehicles=vehicles)
        others = other_manuals(moved)
        if quote.manual in others:
            moved = with_terms(moved, replace(left, territory=left.territory or quote.territory))
        if others:  # they follow the policy's multiplier and coverages, which so stay as they are
            return with_terms(moved, replace(terms, territory=None))
        whole = replace(moved, lcm=quote.lcm_in(manual_id), coverages=quote.coverages_in(manual_id))
        return with_terms(whole, StateTerms(manual_id))

    def _adopted(self) -> list[str]:
        """The company's manuals, but for the what-ifs of a loss cost review."""
        from engine.set_up.company_tables import CompanyLibrary

        own = self._library.own_manuals if isinstance(self._library, CompanyLibrary) else {}
        return [name for name, manual in own.items() if not manual.tables]
