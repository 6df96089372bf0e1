"""The triangles, and the factors that take them to ultimate."""
