"""What happens to a policy after it is written. Imported on first use."""
