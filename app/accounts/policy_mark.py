"""Knows an expiring policy again in its renewal, whatever their files are called."""

from collections.abc import Iterable
from datetime import date

from msgspec import Struct


class PolicyMark(Struct, frozen=True, gc=False):
    """`standing` is a fingerprint of what the policy covers after its `entries`."""

    insured: str
    number: str
    effective: date | None
    manual: str
    standing: str
    is_bound: bool = False
    entries: int = 0
    cancelled_on: date | None = None

    def is_of(self, other: "PolicyMark") -> bool:
        """Whether they are one policy, though it may have changed, or been given its number."""
        if (self.effective, self.manual) != (other.effective, other.manual):
            return False
        if self.number and other.number:
            return self.number == other.number
        return self.insured == other.insured and bool(
            self.insured or self.standing == other.standing
        )


def latest(kept: PolicyMark, files: Iterable[tuple[str, PolicyMark]]) -> tuple[str, str]:
    """The file that has the policy as it now stands, and how that differs from what is `kept`.

    A quote that was then bound, or a policy before its last change, may lie there too.
    """
    ours = [(name, mark) for name, mark in files if kept.is_of(mark)]
    if not ours:
        return "", ""
    name, mark = max(
        ours, key=lambda x: (x[1].is_bound, x[1].entries, x[1].standing == kept.standing, x[0])
    )
    if mark.cancelled_on:
        return name, f"was cancelled on {mark.cancelled_on:%m/%d/%Y}"
    return name, "" if mark.standing == kept.standing else "has changed since it was renewed"
