"""The exhibits of the forecasting study."""
