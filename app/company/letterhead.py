"""Puts the company's name, logo and address on a document."""

from msgspec.structs import replace

from app.company.current import own_library
from app.documents.blocks import Document
from app.documents.letterhead_layout import letterhead as letterhead


def with_letterhead(document: Document) -> Document:
    if any(section.warning for section in document.sections):
        return replace(document, company="Sample company")  # and never a real insurer's name
    company = own_library().company
    profile, address = company.profile, company.wording.address
    return replace(document, company=profile.name, logo=profile.logo, address=address)
