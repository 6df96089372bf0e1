"""What the estimate says about the years behind it."""
