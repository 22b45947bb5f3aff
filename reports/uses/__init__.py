"""What a set is good for: its uses in tables, and along a temperature axis."""
