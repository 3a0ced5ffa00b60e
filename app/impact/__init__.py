"""Book impact: its sources, and its document, workbook and JSON."""
