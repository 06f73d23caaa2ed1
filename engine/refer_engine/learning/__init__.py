"""What `refer-ls learn` sees of a real build, and the file in which that is kept."""
