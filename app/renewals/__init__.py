"""Renews a policy, and shows the renewal beside it."""
