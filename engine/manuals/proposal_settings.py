"""What a company prints on its proposals. No premium reads any of it."""

from msgspec import Struct


class ProposalWording(Struct, frozen=True, tag="wording", tag_field="kind"):
    address: str = ""
    conditions: tuple[str, ...] = ()
    closing: str = ""  # in place of the usual paragraph under the conditions
    offer_days: int = 30


class FormEdition(Struct, frozen=True, tag="edition", tag_field="kind"):
    number: str
    edition: str
