"""Arguments in, API calls out."""
