"""The trade's terms, and finding a figure by them."""
