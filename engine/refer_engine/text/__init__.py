"""Files as text: decoding, positions, findings and safe writing."""
