from app.company.current import current_library
from engine.manuals.company import INVENTED
from tests.ui.company.test_company import open_table
from tests.ui.company.test_finishing import enter, statuses
from tests.ui.user import shown


def test_the_sample_comes_and_goes_in_a_click_and_its_quote_stays_marked(user, launch, tmp_path):
    user.click(user.screen.welcome.sample)
    total, bar = user.total, user.window.sample_bar
    assert (statuses(user), bar.message.text()) == ({"rated"}, INVENTED)
    assert "Years in business" in [row[0] for row in shown(user.worksheet.steps)]
    with user.answering(tmp_path / "sample.json"):
        user.press("Ctrl+S")
    tab = open_table(user, "LC-liability")
    tab.grid.setFocus()
    tab.grid.highlight(0, 2)
    enter(user, "1")
    assert (bar.isVisible(), "sample company" in tab.problem.text()) == (True, True)
    user.click(bar.remove)
    assert not current_library().company.is_sample

    later = launch()
    assert later.window.sample_bar is None
    later.window.files.open(tmp_path / "sample.json")
    bar = later.window.sample_bar
    assert (later.total, bar.isVisible(), bar.remove.isVisible()) == (total, True, False)
    later.click_button("Re-rate")
    assert (later.total == total, bar.isVisible()) == (False, False)
