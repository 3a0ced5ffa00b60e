import json

from PySide6.QtWidgets import QApplication

from tests.merits import import_plan
from tests.quotes import CASES
from tests.ui.compare.test_compare import open_tab
from tests.ui.quote.test_extras import add
from ui.quote.extra_form import ExtraJudgment


def test_f8_and_ctrl_j_reach_an_additional_coverage(mixed):
    page = add(mixed, "Non-ownership liability")
    mixed.press("Alt+1")
    mixed.press("F8")
    assert mixed.screen.sections.page is page
    mixed.press("Ctrl+J")
    dialog = QApplication.activeModalWidget()
    assert isinstance(dialog, ExtraJudgment)
    assert mixed.screen.sections.page is page
    dialog.reject()


def test_grid_and_target_name_the_entry_that_refers_other_limits(user, tmp_path):
    quote = json.loads((CASES / "wy-2022-mixed.json").read_text())
    entry = {"premium": 150, "reason": "As expiring"}
    hired = {"id": "x", "coverage": "hired_auto_liability", "cost_of_hire": 9000, "judgment": entry}
    (tmp_path / "hired.json").write_text(json.dumps(quote | {"extras": [hired]}))
    user.window.files.open(tmp_path / "hired.json")
    user.press("Ctrl+2")
    screen, said = user.window.screens.compare, "The entered premium of $150 was for"
    open_tab(user, screen, screen.grid)
    assert said in screen.grid.notes.text()
    open_tab(user, screen, screen.target)
    user.type(screen.target.budget, "3300")
    user.qtbot.waitUntil(lambda: said in screen.target.cautions.text())
    assert "confirm the entry there" in screen.target.cautions.text()


def test_lines_that_wait_for_the_experience_base_lead_to_the_missing_cost(launch, saved):
    import_plan()
    user = launch()
    whole = {"class_code": "01183", "model_year": 2022, "cost_new": 40_000}
    trucks = [{"id": "1", **whole}, {"id": "6", **whole, "cost_new": None}]
    quote = json.loads((CASES / "wy-2022-mixed.json").read_text())
    user.window.files.open(saved(quote | {"vehicles": trucks, "experience": {"losses": []}}))
    user.click_cell(0, "Collision")
    user.click_button("Go to unit 6's cost new")
    assert user.window.document.rows == (1,)
    assert user.screen.vehicle.details.fields["cost_new"].hasFocus()
    user.click_cell(0)
    user.press("F8")
    assert user.window.document.rows == (1,)
    assert "cost_new" in [gap.field for gap in user.screen.worksheet.line.gaps]
