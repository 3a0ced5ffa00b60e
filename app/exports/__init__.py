"""A rated quote as spreadsheets."""
