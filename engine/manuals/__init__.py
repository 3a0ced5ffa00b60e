"""Tables, the manuals that choose among them, and what a company sets for itself."""
