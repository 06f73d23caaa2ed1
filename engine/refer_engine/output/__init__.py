"""A Resolution as troff, one writer per dialect; a reference as readable text."""
