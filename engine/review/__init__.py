"""The loss cost review. Figures are decimals in pandas frames, rounded where the filing rounds."""
