"""fleetrate review and fleetrate develop. They import the review only when they are run."""

import json
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.arguments import add_command, add_page_arguments, as_pdf, check_targets, checked
from app.exports.text_document import text_document
from app.saving.outputs import write_outputs
from app.system.errors import InputError
from app.words import values

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from app.review.study import Study

_REVIEWS = ("wy-2020", "multistate-2009")
_AVERAGES = ("best-3-of-5", "latest-3", "simple", "volume")
_SUMMARY = ("A1", "A2")


def register(commands: "Commands") -> None:
    parser = add_command(commands, "review", "run a loss cost review", _review)
    add = parser.add_argument
    add("review", metavar="REVIEW", help=" or ".join(_REVIEWS))
    add("--json", action="store_true", help="print the result as JSON")
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="change an assumption")
    add("--prior-trends", action="store_true", help="use the trends of the review before")
    add("--experience", metavar="FILE", type=Path, help="your own data, in the template")
    add("--template", metavar="OUT", type=Path, help="write the Excel template for that data")
    add("--exhibit", metavar="KEY", action="append", default=[], help="such as B2, or all")
    add("--pdf", metavar="OUT", type=Path, help="write the exhibits as a PDF")
    add("--xlsx", metavar="OUT", type=Path, help="write the exhibits as a workbook")
    add_page_arguments(parser)

    parser = add_command(commands, "develop", "work out a triangle's link ratios", _develop)
    add = parser.add_argument
    add("triangle", metavar="TRIANGLE", type=Path, help="CSV or Excel, in the wide or long layout")
    add("--average", choices=_AVERAGES, default=_AVERAGES[0], help="default: %(default)s")
    add("--column", metavar="HEADING", help="the amounts, in a long layout")
    add("--amounts", choices=("cumulative", "incremental"), help="which kind the file holds")
    add("--json", action="store_true", help="print the result as JSON")


def _study(arguments: Namespace, name: str) -> "Study":
    from app.review.assumption_fields import assumption_fields
    from app.review.study import filed_study
    from engine.review.assumptions import ReviewError
    from engine.review.inputs import WYOMING, shipped_inputs

    study, inputs = filed_study(), shipped_inputs(name)
    if name != WYOMING and (arguments.experience or arguments.template or arguments.prior_trends):
        raise InputError(f"--experience, --template and --prior-trends are only for {WYOMING}")
    if arguments.experience:
        from app.review.experience_reader import with_experience

        study = with_experience(study, arguments.experience)
    changes = dict(inputs.prior) if arguments.prior_trends else {}
    for setting in arguments.set:
        key, _, entry = (part.strip() for part in setting.partition("="))
        if key not in inputs.filed.values or not entry:
            names = "`fleetrate review wy-2020 --exhibit assumptions` lists the names"
            cause = f"is not NAME=VALUE for an assumption of {name}; {names}"
            raise InputError(f"--set: {values.shown(setting)} {cause}")
        try:
            changes[key] = assumption_fields()[key].read(entry)
        except values.BadValueError as error:
            raise InputError(f"--set {key}: {error}") from error
    try:
        return study.changed(changes) if changes else study
    except ReviewError as error:
        raise InputError(f"--set: {error}") from error


def _review(arguments: Namespace) -> str:
    name = checked("REVIEW", values.one_of(_REVIEWS), arguments.review)
    check_targets((arguments.pdf, arguments.xlsx, arguments.template), [arguments.experience])

    from app.exports.document_workbook import document_workbook
    from app.review import links, reports
    from app.review.exhibits.catalog import EXHIBITS, review_document
    from app.review.experience_template import experience_template

    is_wyoming = name == _REVIEWS[0]
    filing = links.WYOMING_FILING if is_wyoming else links.MULTISTATE_FILING
    every = [key for key, exhibit in EXHIBITS.items() if exhibit.filing == filing]
    keys = [checked("--exhibit", values.one_of([*every, "all"]), key) for key in arguments.exhibit]
    if not keys:
        is_brief = is_wyoming and not (arguments.pdf or arguments.xlsx)
        keys = list(_SUMMARY) if is_brief else every
    keys = every if "all" in keys else list(dict.fromkeys(keys))
    study = _study(arguments, name)
    document = review_document(study, [EXHIBITS[key] for key in keys])
    files = {}
    if arguments.pdf:
        files[arguments.pdf] = as_pdf(document, arguments)
    if arguments.xlsx:
        files[arguments.xlsx] = document_workbook(document)
    if arguments.template:
        files[arguments.template] = experience_template()
    write_outputs(files)
    if arguments.json:
        report = reports.wyoming_json(study) if is_wyoming else reports.multistate_json(study)
        return json.dumps({"review": name, **report}, indent=2) + "\n"
    return "".join(f"Wrote {path}\n" for path in files) or text_document(document)


def _develop(arguments: Namespace) -> str:
    from app.documents.blocks import Document, Section
    from app.review.exhibits.development import ratio_grid
    from app.review.reports import development_json
    from app.review.triangle_file import read_triangle
    from engine.review.development import develop

    triangle = read_triangle(arguments.triangle, arguments.column, arguments.amounts)
    found = develop(triangle, arguments.average)
    if arguments.json:
        return (
            json.dumps({"average": arguments.average, **development_json(found)}, indent=2) + "\n"
        )
    section = Section([ratio_grid("", found, arguments.average)], ("", ""), "")
    return text_document(Document("Link ratios", [section]))
