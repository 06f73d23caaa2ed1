"""EndNote's tagged export."""
