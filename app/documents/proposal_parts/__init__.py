"""The parts of a proposal. They speak to a broker: nothing of how a price was worked."""
