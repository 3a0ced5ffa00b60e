"""Values and figures as an underwriter types and reads them."""
