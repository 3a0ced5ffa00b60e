"""Reads any number of loss runs as one list of losses."""

from collections.abc import Sequence

from app.losses.claims import claims_of
from app.losses.occurrences import counted_once, find_stems, occurrences_of
from app.losses.reading import Answers, Claim, Reading, Remarks
from app.losses.rows import Scan
from app.losses.runs import Run
from app.losses.totals import check_totals
from app.schedule.reading import DROPPED, Remark
from app.words.values import shown
from engine.lines.notices import counted
from engine.progress import Progress, stretch, unwatched

_NO_ANSWERS = Answers()
_LONGEST_CODE = 6


def read_runs(
    runs: Sequence[Run], answers: Answers = _NO_ANSWERS, progress: Progress = unwatched
) -> Reading:
    remarks, scans, claims, agreeing = Remarks(), [], [], 0
    for at, run in enumerate(runs):
        watch = stretch(progress, at * 90 // len(runs), (at + 1) * 90 // len(runs))
        scans.append(scan := Scan(run, answers, remarks, stretch(watch, 0, 50)))
        claims += claims_of(scan, at, answers, remarks, stretch(watch, 50, 100))
        agreeing += check_totals(scan.rows, remarks)
    find_stems(claims)
    days = [*(day for scan in scans for day in scan.starts), *(claim.date for claim in claims)]
    every = {claim.key for claim in claims}
    claims = [c for c in counted_once(claims, remarks) if not _is_skipped(c, answers, remarks)]
    remarks.problems += [_question(claim) for claim in claims if claim.coverage is None]
    occurrences = occurrences_of(claims, remarks)
    if agreeing:
        verb = "agrees" if agreeing == 1 else "agree"
        remarks.notes.append(f"{counted(agreeing, 'total')} {verb} with the rows.")
    kept = {claim.key for claim in claims}
    gone = every - kept

    def standing(said: Sequence[Remark]) -> list[Remark]:
        return [each for each in dict.fromkeys(said) if (each.table, each.row) not in gone]

    return Reading(
        occurrences,
        claims,
        sorted(dict.fromkeys(remarks.skipped), key=lambda each: (each.table, each.row)),
        standing(remarks.problems),
        standing(remarks.guesses),
        list(dict.fromkeys(remarks.notes)),
        [layout for scan in scans for layout in scan.layouts],
        frozenset(remarks.questions),
        not every and any(scan.says_no_losses for scan in scans),
        min(filter(None, days), default=None),
        max((day for scan in scans for day in scan.valuations), default=None),
    )


def _is_skipped(claim: Claim, answers: Answers, remarks: Remarks) -> bool:
    corrections = answers.corrections
    if claim.key in corrections.dropped:
        remarks.skip(claim.layout, claim.row, "You left it out.", DROPPED)
        return True
    is_empty = claim.indemnity == 0 == claim.expense and claim.key not in corrections.restored
    if is_empty and claim.coverage is None:
        remarks.skip(claim.layout, claim.row, "It has no amounts, and no clear coverage.")
        return True
    return False


def _question(claim: Claim) -> Remark:
    """A longer cell is not repeated, in case it is a name."""
    if claim.code == "PD":
        said = "Is PD property damage liability, or physical damage? The run does not say."
    elif claim.code and len(claim.code) <= _LONGEST_CODE and claim.code.isupper():
        said = f"Which coverage is {shown(claim.code)}?"
    else:
        said = (
            f"Which coverage is it under? The run {'is unclear' if claim.code else 'does not say'}."
        )
    return claim.remark("coverage", said)
