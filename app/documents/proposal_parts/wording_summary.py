"""What the company prints on every proposal, for the Company screen and the terminal."""

from app.documents.blocks import Block, Text
from app.documents.proposal_parts.closing import USUAL_CLOSING
from engine.lines.notices import counted
from engine.manuals.proposal_settings import ProposalWording


def wording_summary(wording: ProposalWording) -> list[Block]:
    parts = {
        "Address": wording.address.splitlines(),
        "An offer stands for": [counted(wording.offer_days, "day")],
        "Usual conditions": [f"{at}. {each}" for at, each in enumerate(wording.conditions, 1)],
        "Closing paragraph": (wording.closing or USUAL_CLOSING).splitlines(),
    }
    blocks: list[Block] = []
    for name, lines in parts.items():
        blocks += [Text(name, "heading"), *(map(Text, lines or ["None"]))]
    return blocks
