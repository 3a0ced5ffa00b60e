"""Transcribes the inputs of the loss cost reviews. The filings' results are left to the tests."""
