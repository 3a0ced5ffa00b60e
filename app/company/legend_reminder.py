"""Reminds the user, once, that manual pages need a credit line."""

from app.system.settings import load_settings, update_settings

_REMINDER = (
    "These pages have no legend. ISO's licence asks for a credit line at the foot of each page "
    "that uses its material."
)


def legend_reminder(legend: str) -> str:
    """Empty where there is a legend, and after the first time that there was none."""
    if legend or load_settings().legend_reminded:
        return ""
    update_settings(legend_reminded=True)
    return _REMINDER
