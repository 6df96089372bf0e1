"""HTML, PDF, Excel and CSV. Knows exhibits, not insurance."""

STEM = "filing"  # which `build --name` replaces
FORMATS = {"html": "index.html", "pdf": f"{STEM}.pdf", "xlsx": f"{STEM}.xlsx"}
REVIEW = "review.pdf"  # written with the PDF
