"""Every method on one country's table: the study `us`, and each of a user's countries."""
