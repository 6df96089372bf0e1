"""HTML, PDF, Excel and CSV. Knows exhibits, not insurance."""

FORMATS = {"html": "index.html", "pdf": "filing.pdf", "xlsx": "filing.xlsx"}
