"""fleetrate review and fleetrate develop. They import the review only when they are run."""

import json
from argparse import Namespace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.commands.arguments import (
    add_command,
    add_page_arguments,
    as_pdf,
    calendar_date,
    check_targets,
    checked,
)
from app.exports.text_document import text_document
from app.exports.text_report import printable
from app.saving.outputs import write_outputs
from app.system.errors import InputError
from app.words import values

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from app.documents.blocks import Document
    from app.review.drafting import LossCostDraft
    from app.review.study import Study
    from engine.book.impact import Impact

_REVIEWS = ("wy-2020", "multistate-2009")
_AVERAGES = ("best-3-of-5", "latest-3", "simple", "volume")
_SUMMARY = ("A1", "A2")
_STATE_FLAGS = ("experience", "template", "prior_trends", "as_indicated", "manual", "draft", "book")


def register(commands: "Commands") -> None:
    parser = add_command(commands, "review", "run a loss cost review", _review)
    add = parser.add_argument
    add("review", metavar="REVIEW", help=" or ".join(_REVIEWS))
    add("--json", action="store_true", help="print the result as JSON")
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="change an assumption")
    add("--prior-trends", action="store_true", help="use the trends of the review before")
    add("--experience", metavar="FILE", type=Path, help="your own data, in the template")
    add("--template", metavar="OUT", type=Path, help="write the Excel template for that data")
    add("--manual", metavar="ID", help="the manual whose territories and loss costs are reviewed")
    add("--as-indicated", action="store_true", help="select each coverage's indicated change")
    add("--draft", action="store_true", help="add the loss costs to the company's draft")
    add("--book", metavar="FOLDER", type=Path, help="show their effect on a folder of quotes")
    add("--from", dest="start", metavar="DATE", help="their date (default: the effective date)")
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
    add("--tail", metavar="FACTOR", default="1", help="from the last age to ultimate")
    add("--json", action="store_true", help="print the result as JSON")
    add("--pdf", metavar="OUT", type=Path, help="write the result as a PDF")
    add("--xlsx", metavar="OUT", type=Path, help="write the result as a workbook")
    add_page_arguments(parser)


def _study(arguments: Namespace, name: str) -> "Study":
    from app.review.assumption_fields import assumption_fields
    from app.review.study import filed_study
    from engine.review.assumptions import ReviewError
    from engine.review.inputs import WYOMING, shipped_inputs

    study, inputs = filed_study(), shipped_inputs(name)
    if name != WYOMING and (given := [flag for flag in _STATE_FLAGS if getattr(arguments, flag)]):
        raise InputError(f"--{given[0].replace('_', '-')} is only for {WYOMING}")
    if arguments.experience:
        from app.review.experience_reader import with_experience

        study = with_experience(study, arguments.experience, arguments.manual or "")
    study = study.as_indicated() if arguments.as_indicated else study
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


def _document_files(document: "Document", arguments: Namespace) -> dict[Path, bytes]:
    from app.exports.document_workbook import document_workbook

    files = {arguments.pdf: as_pdf(document, arguments)} if arguments.pdf else {}
    return files | ({arguments.xlsx: document_workbook(document)} if arguments.xlsx else {})


def _check_flags(arguments: Namespace) -> None:
    from app.review.reviewed_manual import manual_before

    is_drafted = arguments.draft or arguments.book
    if arguments.start and not is_drafted:
        raise InputError("--from goes with --draft or --book")
    if arguments.manual is not None:
        if not (is_drafted or arguments.experience or arguments.template):
            raise InputError("--manual goes with --template, --experience, --draft or --book")
        checked("--manual", lambda name: manual_before(str(name)), arguments.manual)


def _draft(study: "Study", arguments: Namespace) -> "tuple[LossCostDraft | None, Impact | None]":
    if not (arguments.draft or arguments.book):
        return None, None
    from app.impact.sources import review_impact
    from app.review.drafting import loss_cost_draft

    draft = loss_cost_draft(study, arguments.manual or "", calendar_date("--from", arguments.start))
    return draft, review_impact(arguments.book, draft) if arguments.book else None


def _review(arguments: Namespace) -> str:
    name = checked("REVIEW", values.one_of(_REVIEWS), arguments.review)
    check_targets((arguments.pdf, arguments.xlsx, arguments.template), [arguments.experience])
    _check_flags(arguments)

    from app.impact import blocks
    from app.impact.report import impact_report
    from app.review import links, reports
    from app.review.cautions import cautions, false_pretense_cautions
    from app.review.drafting import add_to_draft
    from app.review.exhibits.catalog import EXHIBITS, review_document
    from app.review.experience_template import experience_template
    from app.review.reviewed_manual import present_manual

    is_wyoming = name == _REVIEWS[0]
    filing = links.WYOMING_FILING if is_wyoming else links.MULTISTATE_FILING
    every = [key for key, exhibit in EXHIBITS.items() if exhibit.filing == filing]
    keys = [checked("--exhibit", values.one_of([*every, "all"]), key) for key in arguments.exhibit]
    if not keys:
        is_brief = is_wyoming and not (arguments.pdf or arguments.xlsx)
        keys = list(_SUMMARY) if is_brief else every
    keys = every if "all" in keys else list(dict.fromkeys(keys))
    study = _study(arguments, name)
    draft, impact = _draft(study, arguments)
    document = review_document(study, [EXHIBITS[key] for key in keys])
    if impact:
        effect = blocks.impact_document(impact, blocks.source_name(arguments.book))
        document = replace(document, sections=[*document.sections, *effect.sections])
    files = _document_files(document, arguments)
    if arguments.template:
        manual = present_manual(arguments.manual) if arguments.manual else None
        files[arguments.template] = experience_template(manual)
    write_outputs(files)
    drafted = add_to_draft(draft) if draft and arguments.draft else ""
    warnings = cautions(study) if is_wyoming else false_pretense_cautions(study)
    warnings = draft.notes if draft else warnings
    if arguments.json:
        report = reports.wyoming_json(study) if is_wyoming else reports.multistate_json(study)
        report |= {"warnings": warnings} | ({"draft": drafted} if drafted else {})
        report |= {"impact": impact_report(impact)} if impact else {}
        return json.dumps({"review": name, **report}, indent=2) + "\n"
    if not (files or drafted):
        return text_document(document)
    said = [*(f"Wrote {path}" for path in files), *(f"Note: {each}" for each in warnings)]
    said += [f"{blocks.TITLE}: {blocks.headline(impact)}"] if impact else []
    said += [f"Drafted {drafted}. `fleetrate company publish` puts it in force."] if drafted else []
    return "".join(f"{printable(line)}\n" for line in said)


def _develop(arguments: Namespace) -> str:
    from app.review.assumption_fields import Kind
    from app.review.exhibits.development import averages_used
    from app.review.reports import development_json
    from app.review.triangle_document import spread_cautions, triangle_document
    from app.review.triangle_file import read_triangle
    from engine.review.development import develop

    check_targets((arguments.pdf, arguments.xlsx), [arguments.triangle])
    tail = checked("--tail", lambda text: Kind("0.5", "10", 3).read(str(text)), arguments.tail)
    triangle = read_triangle(arguments.triangle, arguments.column, arguments.amounts)
    found = develop(triangle, arguments.average, tail=Decimal(str(tail)))
    document = triangle_document(printable(arguments.triangle.name), found, arguments.average)
    files = _document_files(document, arguments)
    write_outputs(files)
    if arguments.json:
        report = {
            "average": arguments.average,
            "averages_used": averages_used(found, arguments.average),
            **development_json(found),
            "warnings": list(spread_cautions(found, arguments.average)),
        }
        return json.dumps(report, indent=2) + "\n"
    return "".join(f"Wrote {path}\n" for path in files) or text_document(document)
