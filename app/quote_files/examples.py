"""The example quotes that ship with the product."""

from pathlib import Path

EXAMPLES = {
    "Contractor": "contractor.json",
    "School district": "school-district.json",
    "Michigan delivery fleet": "michigan-delivery.json",
}


def example_path(name: str) -> Path:
    package = Path(__file__).resolve().parent.parent
    installed = package / "example_quotes"
    return (installed if installed.exists() else package.parent / "examples") / EXAMPLES[name]
