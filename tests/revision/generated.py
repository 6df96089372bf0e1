"""Invented filings: `example` with classes drawn at random, and the change that they deliver."""

import csv
import io
import random

from support import copy_of

GROUPS = ("manufacturing", "construction", "services", "office")
RATINGS = ("payroll", "payroll", "payroll", "federal", "construction")
CATASTROPHE = """
[catastrophe]
other_weight = 0.95
terrorism_rate = 0.03
disaster_rate = 0.01
terrorism_share = 0.5
net_premium = 1000000
"""


def rows_of(path):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8"))))


def generated(seed, tmp_path):
    """Some have a catastrophe provision, and some a year of class data that is too old to count."""
    draw, folder = random.Random(seed), copy_of("example", tmp_path)
    classes = ["class,group,rating,loss_cost"]
    experience = ["class,year,payroll,serious,non_serious,medical"]
    years = range(draw.choice([2016, 2017]), 2022)
    for at in range(draw.randint(12, 40)):
        code, cost = 1000 + at, round(10 ** draw.uniform(-0.5, 1.2), 2)
        classes.append(f"{code},{GROUPS[at % 4]},{RATINGS[at % 5]},{cost:.2f}")
        size = 10 ** draw.uniform(7, 9)
        for year in years:
            losses = (round(size / 300 * cost * draw.uniform(0.3, 1.9)) for _ in range(3))
            payroll = round(size * draw.uniform(0.9, 1.1))
            experience.append(",".join(map(str, (code, year, payroll, *losses))))
    tables = {"classes": classes, "class_experience": experience}
    if draw.random() < 0.5:
        tables["retentions"] = ["year,retention", "2022,0.15", "2023,0.20"]
        with (folder / "filing.toml").open("a", encoding="utf-8") as settings:
            settings.write(CATASTROPHE)
    for name in ("large_claims", "self_rated"):
        (folder / f"data/{name}.csv").unlink()
    for name, lines in tables.items():
        (folder / f"data/{name}.csv").write_text("\n".join(lines), "utf-8")
    return folder


def delivered(filing, folder):
    """The proposed loss costs on the latest payroll in the files, as a total change."""
    payroll = {}
    for name, sign in ("class_experience", 1), ("self_rated", -1):
        path = folder / f"data/{name}.csv"
        for row in rows_of(path) if path.exists() else ():
            if row["year"] == "2021":
                payroll[row["class"]] = payroll.get(row["class"], 0) + sign * float(row["payroll"])
    present = proposed = 0
    for row in rows_of(folder / "data/classes.csv"):
        units = payroll[row["class"]] / (1 if row["rating"] == "per_capita" else 100)
        present += units * float(row["loss_cost"])
        proposed += units * float(filing[f"classes.{row['class']}.proposed"])
    if "summary.catastrophe" not in filing:
        return proposed / present
    return 0.95 * proposed / present + 0.05 * float(filing["summary.catastrophe"])
