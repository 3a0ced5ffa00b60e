"""The main window, which holds the screens together."""
