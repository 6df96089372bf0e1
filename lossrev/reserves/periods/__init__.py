"""The study's dates, its years and their ages."""
