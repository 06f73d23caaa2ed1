"""The item that every reader gives and every writer takes."""
