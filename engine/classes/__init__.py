"""A manual's classes, and the ways to pick or find one."""
