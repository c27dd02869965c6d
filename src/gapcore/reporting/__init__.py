"""Results in print: exhibits, the scorecard, tables as text, and workbooks."""
