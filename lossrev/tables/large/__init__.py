"""The reading rules of `tables`, run in polars for the millions of rows that a loss run can have.

Nothing here decides what a number, a date, a total or a footer looks like: the patterns and parsers
are those of the package above, which in turn never imports this one.
"""
