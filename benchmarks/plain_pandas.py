"""The yardstick: python plain_pandas.py TABLES BOOK OUT rates a book in floats, with 24 merges.

It is the script that an analyst would write, with each factor table ready as a flat CSV file.
It checks nothing and refers nothing.
"""

import json
import sys
from pathlib import Path

import pandas as pd


def main(tables: Path, schedule: str, out: str) -> None:
    terms = json.loads((tables / "terms.json").read_text(encoding="utf-8"))
    book = pd.read_csv(schedule, dtype={"class_code": str})
    book["age"] = (terms["current_model_year"] - book["model_year"]).clip(0, terms["oldest"])
    book["band"] = pd.cut(book["cost_new"], terms["bands"], right=False, labels=False)
    for name, keys in terms["merges"].items():
        table = pd.read_csv(tables / f"{name}.csv", dtype={"class_code": str})
        book = book.merge(table, on=keys, how="left")

    def classed(coverage: str) -> "pd.Series[float]":
        factors = [f"{coverage}_{name}" for name in ("cost", "primary", "secondary", "fleet")]
        return book[factors[0]] * book[factors[1]] * book[factors[2]] * book[factors[3]]

    def net_value(coverage: str) -> "pd.Series[float]":
        return (book[f"{coverage}_value"] - book[f"{coverage}_discount"]).clip(lower=terms["floor"])

    value = book["liability_price"] * book["liability_age"]
    net_limit = book["liability_limit"] - book["liability_discount"]
    loss_costs = {
        "liability": classed("liability") * value * net_limit,
        "medical_payments": book["medical_payments_cost"] * book["medical_payments_class"],
        "collision": classed("collision") * net_value("collision"),
        "other_than_collision": classed("other_than_collision") * net_value("other_than_collision"),
    }
    premiums = pd.DataFrame(loss_costs).mul(book["multiplier"], axis=0).round().astype("Int64")
    premiums["total"] = premiums.sum(axis=1)
    book[["id", "class_code"]].join(premiums).to_csv(out, index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:4])
