"""Ultimate losses by each method, and the selection among them."""
