"""Works out the experience and schedule factors, from a company's tables and a given base."""
