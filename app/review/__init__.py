"""The loss cost review's exhibits and files. Only `links` is light enough for other screens."""
