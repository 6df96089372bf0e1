"""The split of reserves by kind of cost, ULAE and assessments."""
