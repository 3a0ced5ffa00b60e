"""Every additional coverage, under the name that quote files give it."""

from engine.extras import damage, dealers, interchange, liability
from engine.extras.company_coverages import counted_vehicles, description_of
from engine.extras.description import Description
from engine.lines.notices import counted
from engine.manuals.manual import Manual
from engine.manuals.own_plan import OWN
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Extra, spelled_limit

GROUPS = {
    "Liability and injury": liability.COVERAGES,
    "Physical damage": (*damage.COVERAGES, *interchange.COVERAGES),
    "Auto dealers": dealers.COVERAGES,
}
EXTRAS = {each.coverage: each for group in GROUPS.values() for each in group}
MINIMUMS = {each.minimum.name: each.minimum for each in EXTRAS.values() if each.minimum}


def offered(manual: Manual) -> list[Description]:
    return [each for each in EXTRAS.values() if each.is_offered(manual)]


def described_in(policy: Policy, kind: str) -> Description | None:
    """One of the manuals', or one that the company has in force."""
    own = (description_of(each) for each in policy.company_coverages if each.line_kind == kind)
    return EXTRAS.get(kind) or next(own, None)


def class_code_of(extra: Extra, manual: Manual) -> str:
    """Empty where no filing on hand gives the coverage one."""
    described = EXTRAS.get(extra.kind)
    if described is None:
        return ""
    code = described.class_code
    return code if isinstance(code, str) else code(manual, described.read(extra)[0])


def terms_of(extra: Extra, policy: Policy) -> str:
    """What was bought, in words, with any injury limit that it takes from the quote."""
    described, manual, bought = described_in(policy, extra.kind), policy.manual, policy.coverages
    if described is None:
        return ""
    said = [described.terms(manual, described.read(extra)[0])]
    if described.rated_with is Coverage.UNINSURED_MOTORISTS and bought.uninsured_motorists:
        said.append(f"${spelled_limit(bought.uninsured_motorists)} limit")
    if extra.kind == dealers.MEDICAL_PAYMENTS and bought.medical_payments is not None:
        said.append(f"${bought.medical_payments:,} limit")
    if described.own and described.own.basis == "vehicle":
        said.append(counted(int(counted_vehicles(described.own, policy).value), "vehicle"))
    if code := class_code_of(extra, manual):
        said.append(f"class {code}")
    words = ", ".join(filter(None, said))
    return words[:1].upper() + words[1:]


def title_of(extra: Extra) -> str:
    if extra.kind.startswith(OWN):
        name = extra.coverage.partition(":")[2].strip().replace("_", " ")
        return name[:1].upper() + name[1:]
    described = EXTRAS.get(extra.kind)
    return described.title if described else extra.coverage.replace("_", " ").capitalize()
