"""What decides for you: preparing a series, searching ARIMA orders, and combining methods."""
