"""The company's set-up: its settings, its tables and their history."""
