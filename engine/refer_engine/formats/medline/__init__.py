"""MEDLINE's tagged text, which PubMed and ERIC export as .nbib."""
