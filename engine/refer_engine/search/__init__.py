"""What a word is, what matches, and the indexes that make matching quick."""
