"""The inputs of the false pretense review and the equipment derivation in CA-2009-RLC09."""

from tools.transcribe.filing import Filing
from tools.transcribe.review.exhibit_text import DATE, ExhibitText, Grids, across, plain, year_of
from tools.transcribe.review.wyoming_data import expense_table


def _false_pretense(filing: Filing, text: ExhibitText) -> tuple[Grids, dict[str, str]]:
    text.find(r"^Limit Loss Cost Per \$100 Of Inventory")
    low, _, high = (text.figures("^# #$") for _ in range(3))
    text.find(r"^d. False Pretense Coverage")
    present = [text.figures("^# #$") for _ in range(3)]
    (base_limit,) = text.figures("multistate loss cost for the # limit")
    years = [text.find(f"^{DATE} # # # #$") for _ in range(5)]
    selected = {"false_pretense.change": text.figures(r"^\(6\) FILED CHANGE #")[0]}
    paid = text.figures(r"^\(1\) PAID LOSSES.*/06 # # # # #$")
    experience = across(
        ["year", "premium", "paid", "claims"],
        [year_of(row[0]) for row in years],
        [plain(row[1]) for row in years],
        paid,
        [plain(row[4]) for row in years],
    )
    items = {"losses": "Direct Losses Incurred", "expenses": "Expenses Incurred"}
    expense = expense_table(text, items)
    (selected["false_pretense.expense"],) = text.figures(r"^\(4\) Selected #")
    selected |= {f"false_pretense.loss_cost_{limit}": cost for limit, cost in (low, high)}
    grids = {
        "false-pretense": experience,
        "false-pretense-limits": [["limit", "present"], *present],
        "expense": expense,
        "triangle": text.triangle(11, 7),
        "totals": [["name", "value"], ["false_pretense.base_limit", base_limit]],
    }
    # These two do not follow from the printed losses at 39 months, but the filing uses them.
    _, to_39, to_51, _ = ExhibitText(filing).find(
        r"^12/31/2002 (\d\.\d+) (\d\.\d+) (\d\.\d+) (\d\.\d+)$"
    )
    grids["printed-ratios"] = [["year", "27", "39"], ["2002", to_39, to_51]]
    return grids, selected


def inputs(filing: Filing) -> Grids:
    text = ExhibitText(filing)
    grids, selected = _false_pretense(filing, text)
    low, high = text.figures("coverage is in the #-# range")
    text.find("^Year Paid Claims Average Loss")
    grids["equipment"] = [["year", "claims", "average"], *text.rows(r"(\d{4})", 5)]
    totals = {"range_from": low, "range_to": high}
    totals["present"], totals["present_deductible"] = text.figures(
        r"limit policy is #\. Since the current program contains a # deductible"
    )
    totals["deductible"], _ = text.figures("^Deductible Applied: # #")
    totals["basic_cover"], _ = text.figures("^Covered By Basic Policy: # #")
    # The ratios are not the quotients printed beside them, and the filing goes on with the ratios.
    ratios = text.figures(r"^Ratio of Losses: \S+ = # \S+ = #")
    totals["printed_ratio_applied"], totals["printed_ratio_used_up"] = ratios
    (selected["equipment.loss_cost"],) = text.figures("^Selected Loss Cost for .* Range: #")
    totals["highest_limit"], selected["equipment.step"], totals["sample_limit"] = text.figures(
        r"added limits over # are .* by # for each limit .* sample # added"
    )
    totals["limit_step"] = plain(filing.amount_rows("95.B.2.a.(LC)", 1)[0][0])
    grids["totals"] += [[f"equipment.{name}", value] for name, value in totals.items()]
    rows = [[name, value, ""] for name, value in selected.items()]
    return grids | {"assumptions": [["name", "filed", "prior"], *rows]}
