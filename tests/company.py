"""Sets a company up as its user would, and reads what the command line then says."""

import csv
import io
import json
from contextlib import redirect_stderr, redirect_stdout

from app.cli import main
from app.company.current import current_library
from app.quote_files.quote_reader import parse_quote
from engine.premiums.rating import rate_quote
from tests.quotes import document


def run(*arguments):
    """The command line in this process. Returns its status, output and errors."""
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()) as errors:
        status = main([str(argument) for argument in arguments])
    return status, output.getvalue(), errors.getvalue()


def done(*arguments):
    status, output, errors = run(*arguments)
    assert status == 0, errors
    return json.loads(output) if "--json" in arguments else output


def refused(*arguments):
    status, output, errors = run(*arguments)
    assert (status, output) == (2, "")
    return errors


def rated(*vehicles, **fields):
    quote = parse_quote(json.dumps(document(*vehicles, **fields)), "test.json")
    return rate_quote(quote, library=current_library())


def exported(folder, manual, table, *flags):
    path = folder / "table.csv"
    done("tables", "export", manual, table, path, *flags)
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def written(folder, rows, encoding="utf-8", **dialect):
    path = folder / "changed.csv"
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return path


def supply(folder, manual, table, figure=None, *flags, rows=None):
    """Imports a table with `figure` in every blank cell."""
    rows = [[text or figure for text in row] for row in rows or exported(folder, manual, table)]
    return done("tables", "import", manual, table, written(folder, rows), *flags)


def with_cell(rows, label, column, text):
    return [[*row[:column], text, *row[column + 1 :]] if row[0] == label else row for row in rows]
