"""The tagged text that the Web of Science exports, once known as ISI."""
