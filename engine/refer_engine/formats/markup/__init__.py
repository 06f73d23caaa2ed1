"""Text with fonts, as troff and as HTML tags."""
