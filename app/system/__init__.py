"""This laptop: the per-user folder, files, settings and errors."""
