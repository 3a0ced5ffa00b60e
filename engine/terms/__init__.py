"""A policy after it is written: binding, changes, cancellation and audit."""
