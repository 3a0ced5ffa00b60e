"""What bears on one state's premiums, and goes to another in no table."""

from msgspec.structs import replace

from app.company.lists import setting_words
from app.company.setting_changes import setting_title
from engine.manuals.company import Company, MinimumPremium, Multiplier, VehicleCharge
from engine.manuals.manual import Manual
from engine.manuals.own_plan import OwnPart

_OfAState = Multiplier | MinimumPremium | VehicleCharge | OwnPart
NOT_CARRIED = (
    "A workbook does not carry a state's multipliers, minimums, charges, own coverages or forms."
)


def not_carried(company: Company, old: Manual, new: Manual, with_steps: bool = True) -> list[str]:
    """A sentence for each thing that `old` has and `new`, of another state, lacks."""
    was, state = old.entry.state, new.entry.state
    if was == state:
        return []
    settings: list[_OfAState] = [*company.multipliers, *company.minimums, *company.charges]
    settings += [*(company.steps if with_steps else ()), *company.coverages, *company.forms]
    said = [
        f"{state} lacks this of {was}'s. {setting_title(each)}: {' · '.join(setting_words(each))}."
        for each in settings
        if each.state == was and replace(each, state=state) not in settings
    ]
    if old.state_rules.zone and old.state_rules.zone != new.state_rules.zone:
        said.append(
            f"{state} lacks {was}'s home zone, {old.state_rules.zone}. For the same premium on "
            "local or intermediate trailer interchange, give that as the line's terminal zone."
        )
    if old.state_rules.has_own_snowmobile_rule and not new.state_rules.has_own_snowmobile_rule:
        said.append(
            f"{state} lacks {was}'s own snowmobile rule, so its snowmobile liability takes the "
            "multistate loss costs of Table 80.B.1.(LC)."
        )
    return said
