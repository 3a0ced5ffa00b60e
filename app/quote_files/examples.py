"""The example quotes that ship with the product."""

from pathlib import Path

EXAMPLES = {
    "Contractor": "contractor.json",
    "School district": "school-district.json",
    "Michigan delivery fleet": "michigan-delivery.json",
}
# Opening one loads the sample company, whose invented rates it needs.
SAMPLE_EXAMPLES = {"Two-state fleet with losses, on the sample company": "two-state-fleet.json"}


def example_path(name: str) -> Path:
    package = Path(__file__).resolve().parent.parent
    installed = package / "example_quotes"
    folder = installed if installed.exists() else package.parent / "examples"
    return folder / (EXAMPLES | SAMPLE_EXAMPLES)[name]
