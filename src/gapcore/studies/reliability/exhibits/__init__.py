"""The exhibits of the reliability study."""
