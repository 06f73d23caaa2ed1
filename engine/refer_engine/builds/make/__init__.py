"""The part of GNU make, BSD make, automake and mk that documents commonly use."""
