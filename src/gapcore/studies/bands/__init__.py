"""How often each method's band holds the true gap of a simulated economy."""
