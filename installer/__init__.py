"""Sets FleetRate up on a machine, and bundles it for machines with no Python."""
