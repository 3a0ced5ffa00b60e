"""Printed documents. Each is built as blocks, laid out once, and painted on any device."""
