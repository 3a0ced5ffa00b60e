"""A quote's proposal, its worksheet, or the one after the other."""

from typing import Literal

from app.documents.blocks import Document
from app.documents.proposal import proposal
from app.documents.quote_blocks import insured_name
from app.documents.worksheet import worksheet
from engine.lines.result import QuoteResult
from engine.manuals.company import Company
from engine.progress import Progress, unwatched

QuotePart = Literal["proposal", "worksheet", "both"]


def quote_document(
    result: QuoteResult,
    part: QuotePart,
    legend: str = "",
    progress: Progress = unwatched,
    company: Company | None = None,
) -> Document:
    sections = [] if part == "worksheet" else [proposal(result, company, progress)]
    sections += [] if part == "proposal" else [worksheet(result, progress)]
    names = {"worksheet": "rating worksheet", "both": "proposal and rating worksheet"}
    return Document(f"{insured_name(result)}: {names.get(part, part)}", sections, legend)
