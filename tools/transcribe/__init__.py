"""Turns the filings' text into the CSV files and indexes under tables/."""
