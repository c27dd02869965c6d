"""An economist's judgement on the gap and on potential output, for any method that takes it."""
