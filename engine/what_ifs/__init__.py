"""Sets one rating beside another: scenarios, grids and targets."""
