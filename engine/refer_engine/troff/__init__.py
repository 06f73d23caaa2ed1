"""troff's escapes, special characters and accents, to and from Unicode."""
