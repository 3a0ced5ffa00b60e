"""Loss runs as read, in words and as JSON."""

from app.exports.text_report import printable
from app.losses.reading import HAS_EXPENSE, IS_NET, Reading
from app.quote_files.merit_fields import loss_fields
from app.schedule.report import remark_lines, remarks_json, skipped_remarks
from app.words.wording import us_date
from engine.lines.notices import counted, named_few
from engine.quotes.merits import LOSS_COVERAGES

_FLAGS = {HAS_EXPENSE: "--expense included or apart", IS_NET: "--recoveries deducted or apart"}


def losses_counted(count: int) -> str:
    return f"{count:,} loss{'es' * (count != 1)}"


def summary(reading: Reading) -> str:
    rows = len({claim.key for each in reading.occurrences for claim in each.claims})
    count, waiting = len(reading.occurrences), len({claim.key for claim in reading.unsettled})
    found = losses_counted(count) + f" from {counted(rows, 'row')}" * (rows != count)
    parts = [
        "The run says that there were no losses" if reading.says_no_losses else found,
        f"{counted(waiting, 'row')} to settle" if waiting else "",
        counted(len(reading.problems), "problem") if reading.problems else "",
        "" if reading.problems or reading.guesses else "no problems",
        f"{counted(len(reading.skipped), 'row')} skipped" if reading.skipped else "",
    ]
    return ", ".join(filter(None, parts))


def reading_json(reading: Reading) -> dict[str, object]:
    """Less its row, a loss is as in a quote file. `sources` has each one's rows."""
    return {
        "losses": [loss_fields(e.loss) | {"row": e.claims[0].row} for e in reading.occurrences],
        "sources": [
            [{"sheet": table, "row": row} for table, row in dict.fromkeys(c.key for c in e.claims)]
            for e in reading.occurrences
        ],
        "unsettled": [
            {"row": claim.row, "sheet": claim.layout.table, "date": claim.date}
            | {"coverage": claim.coverage, "indemnity": claim.indemnity, "expense": claim.expense}
            for claim in reading.unsettled
        ],
        **remarks_json(reading),
        "no_losses": reading.says_no_losses,
    }


def remarks_text(reading: Reading) -> list[str]:
    several = len({layout.table for layout in reading.layouts}) > 1
    flags = [flag for name, flag in _FLAGS.items() if name in reading.questions]
    if any(claim.coverage is None for claim in reading.claims):
        flags.append("--coverage CODE=COVERAGE")
    sections = {
        "Skipped": list(remark_lines(skipped_remarks(reading), several)),
        "Problems": list(remark_lines(reading.problems, several)),
        "Guesses": list(remark_lines(reading.guesses, several)),
        "Notes": [*reading.notes, *(f"Answer with {flag}." for flag in flags)],
    }
    return [
        line
        for title, entries in sections.items()
        for line in (["", title, *(f"  {entry}" for entry in entries)] if entries else [])
    ]


def reading_text(reading: Reading) -> str:
    table = [("Row", "Date", "Claim", "Coverage", "Indemnity", "Expense", "Valued")]
    for each in reading.occurrences:
        loss, rows = each.loss, dict.fromkeys(str(claim.row) for claim in each.claims)
        names = named_few(list(rows), 3), us_date(loss.date), loss.claim or ""
        amounts = f"{loss.indemnity:,.0f}", f"{loss.expense:,.0f}"
        valued = us_date(loss.valued_on) if loss.valued_on else ""
        table.append((*names, LOSS_COVERAGES[loss.coverage], *amounts, valued))
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    line = "  ".join(f"{{:{side}{width}}}" for side, width in zip("<<<<>><", widths, strict=True))
    listed = ["", *(line.format(*row) for row in table)] if reading.occurrences else []
    lines = [f"{summary(reading)}.", *listed, *remarks_text(reading)]
    return "".join(f"{printable(text).rstrip()}\n" for text in lines)
