"""The exhibits of the VECM study: the Monte Carlo and the US illustration."""
