"""Every method on the built-in US data, so that a machine with no network still gets a paper."""
