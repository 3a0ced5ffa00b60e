"""A manual's link to a derivation, while the review is of other experience."""

from app.review.experience_reader import with_experience
from tests.app.review.test_experience import filled_in
from tests.ui.review.test_review import loaded


def test_a_filed_loss_cost_is_not_explained_by_the_companys_experience(user, tmp_path):
    screens = user.window.screens
    screens.go_to("Review")
    state = loaded(user).state
    state.take(with_experience(state.study, filled_in(tmp_path, lambda book: None)))
    screens.go_to("Manual")
    with user.answering("OK") as said:
        user.click_button("See how these were derived")
    assert "Use the filing's experience" in said[0]
    assert (screens.name, state.page.exhibit) == ("Manual", "A1")
    assert state.study.experience
