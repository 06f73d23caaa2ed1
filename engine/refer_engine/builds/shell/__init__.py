"""The part of the shell that build scripts and recipes commonly use."""
