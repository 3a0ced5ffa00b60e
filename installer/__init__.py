"""Sets FleetRate up on a machine. It needs only the standard library."""
