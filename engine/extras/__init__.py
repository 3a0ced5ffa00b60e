"""The additional coverages. Loaded when a quote first has one."""
