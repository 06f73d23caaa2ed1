"""BibTeX, RIS, EndNote and CSL-JSON, to and from refer records."""
