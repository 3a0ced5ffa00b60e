"""The rating plans, under the names that tables/manuals.toml gives them."""

from engine.plans.legacy import LegacyPlan
from engine.plans.plan import Plan
from engine.plans.plan_2022 import Plan2022

PLANS: dict[str, Plan] = {"2022": Plan2022(), "legacy": LegacyPlan()}
