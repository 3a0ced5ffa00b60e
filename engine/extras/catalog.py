"""Every additional coverage, under the name that quote files give it."""

from engine.extras import damage, dealers, interchange, liability
from engine.extras.description import Description
from engine.manual import Manual
from engine.quote import Extra

GROUPS = {
    "Liability and injury": liability.COVERAGES,
    "Physical damage": (*damage.COVERAGES, *interchange.COVERAGES),
    "Auto dealers": dealers.COVERAGES,
}
EXTRAS = {each.coverage: each for group in GROUPS.values() for each in group}
MINIMUMS = {each.minimum.name: each.minimum for each in EXTRAS.values() if each.minimum}


def offered(manual: Manual) -> list[Description]:
    return [each for each in EXTRAS.values() if each.is_offered(manual)]


def class_code_of(extra: Extra, manual: Manual) -> str:
    """Empty where no filing on hand gives the coverage one."""
    described = EXTRAS.get(extra.kind)
    if described is None:
        return ""
    code = described.class_code
    return code if isinstance(code, str) else code(manual, described.read(extra)[0])


def title_of(extra: Extra) -> str:
    described = EXTRAS.get(extra.kind)
    return described.title if described else extra.coverage.replace("_", " ").capitalize()
