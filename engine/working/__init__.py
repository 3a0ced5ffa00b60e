"""A premium's working: cited figures, the lines made of them, and the ledger that keeps those."""
