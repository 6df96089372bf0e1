"""The reserves at the central estimate, and their range."""
