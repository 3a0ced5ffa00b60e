"""Rating: quotes, tables, classes, plans and results. No Qt, no user files, no factor in code."""
