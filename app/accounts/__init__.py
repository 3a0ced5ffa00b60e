"""Lists the quote files in the user's folders."""
