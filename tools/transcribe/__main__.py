"""python -m tools.transcribe FILINGS: rewrites tables/ from a folder of the filings' text."""

import argparse
from pathlib import Path

from engine.manuals.table import printed_order
from tools.build_tables import SOURCE_FOLDER
from tools.transcribe import multistate, rules_2022, rules_legacy, state_loss_costs
from tools.transcribe.draft import write_filing
from tools.transcribe.filing import Filing, TranscriptionError
from tools.transcribe.review import multistate as multistate_review
from tools.transcribe.review import wyoming_data, wyoming_history, wyoming_selections
from tools.transcribe.review.exhibit_text import write_review


def transcribe(filings: Path, target: Path) -> None:
    rules = Filing(filings, "CA-2022-RCP1")
    wyoming = Filing(filings, "CA-2020-BRLA1")
    michigan = Filing(filings, "CA-2019-RLC1")
    washington = Filing(filings, "CA-2009-RLC09")
    plan_2022 = rules_2022.transcribe(rules)
    table_sets = {
        rules: {
            "wy-2022-rules": plan_2022,
            "wy-legacy-rules": rules_legacy.transcribe(rules, plan_2022),
        },
        wyoming: {"wy-2020-loss-costs": state_loss_costs.wyoming(wyoming)},
        michigan: {"mi-2020-loss-costs": state_loss_costs.michigan(michigan)},
        washington: {
            "multistate-2010-loss-costs": multistate.multistate(washington),
            "wa-2010-loss-costs": multistate.washington(washington),
        },
    }
    for filing, sets in table_sets.items():
        missed = set(filing.captions) - {draft.id for drafts in sets.values() for draft in drafts}
        if missed:
            raise TranscriptionError(f"{filing.number}: tables not transcribed: {sorted(missed)}")
        ordered = {
            name: sorted(drafts, key=lambda draft: printed_order(draft.id))
            for name, drafts in sets.items()
        }
        write_filing(target / filing.number, ordered)
    selections = {"assumptions": wyoming_selections.assumptions(wyoming)}
    selections |= wyoming_history.history(wyoming)
    write_review(target / "review-wy-2020", wyoming_data.data(wyoming) | selections)
    write_review(target / "review-multistate-2009", multistate_review.inputs(washington))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filings", type=Path, help="the folder with the four filings as text")
    transcribe(parser.parse_args().filings, SOURCE_FOLDER)
