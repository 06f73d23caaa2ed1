"""What an editor offers, as plain data: completions, previews, hints, renames."""
