"""Development patterns (Exhibits BB and CC)."""
