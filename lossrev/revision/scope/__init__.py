"""What every topic starts from: the dates, the pools and the experience periods."""
