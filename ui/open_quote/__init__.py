"""The open quote: its history, its rating, its file and its recovery copy."""
