"""Turns a broker's spreadsheet into vehicles, and vehicles into a spreadsheet."""
