"""Opens, binds and changes a policy."""
