"""A reserve study rolled forward and filled with invented figures, against plain arithmetic."""

import tomllib
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import pytest
from support import bundled, copy_of, edit

import lossrev


def rounded(number, places=0):
    return Decimal(number).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def test_the_example_filled_in(filled):
    rolled, last_year = filled("trusts/example"), bundled("trusts/example")
    (rolled.path / "selections.toml").unlink()
    edit(rolled.path / "filing.toml", '    "incurred_cape_cod",\n    "incurred_benktander",\n', "")
    study = lossrev.load(rolled.path)
    years = {int(row["origin"]): row for row in rolled.rows("years")}
    assert list(years) == list(range(2019, 2026))
    expected = {y: last_year[f"selection.{y}.ultimate"].value for y in range(2019, 2025)}
    for year, ultimate in expected.items():
        assert study[f"prior.1.{year}.ultimate"].value == ultimate
    assert study["prior.2.2019.ultimate"].value == 2820000
    expected[2025] = Decimal(years[2025]["expected"])

    def projections(measure):
        cells = {
            (int(r["origin"]), int(r["age"])): Decimal(r[measure]) for r in rolled.rows("triangles")
        }
        (tail,) = rolled.rows("factors", measure=measure)
        assert tail["age"] == "84"
        factors = {84: Decimal(tail["factor"])}
        for age in range(72, 0, -12):
            known = [year for year in years if (year, age + 12) in cells]
            link = sum(cells[y, age + 12] for y in known) / sum(cells[y, age] for y in known)
            factors[age] = rounded(rounded(link, 3) * factors[age + 12], 3)
        for year in years:
            age, retention = 12 * (2026 - year), int(years[year]["retention"])
            large = [int(row[measure]) for row in rolled.rows("large_claims", origin=year)]
            over = [amount - retention for amount in large if amount > retention]
            limited, held = cells[year, age] - sum(over), retention * len(over)
            developed = rounded((limited - held) * factors[age] + held)
            emerging = rounded(expected[year] * rounded(1 - 1 / factors[age], 3))
            yield limited, [developed, limited + emerging]

    reserves = 0
    for (incurred, from_incurred), (paid, from_paid) in zip(
        projections("incurred"), projections("paid"), strict=True
    ):
        results = [*from_incurred, *(max(result, incurred) for result in from_paid)]
        reserves += rounded(sum(results) / 4) - paid
    assert study["limited.total.reserve"].value == reserves


def test_the_published_ultimates_and_factors_become_the_prior_ones(roll):
    rolled = roll("trusts/crisp-2009")
    printed = (rolled.source / "printed.csv").read_text("utf-8").replace('"', "")
    priors = rolled.rows("prior_ultimates", as_of="2009-11-30")
    assert len(priors) == 14
    for row in priors:
        amounts = (row["ultimate"], f"{int(row['ultimate']):,}")
        assert any(f".{row['origin']}.ultimate,{amount}" in printed for amount in amounts)
    paid = rolled.rows("benchmarks", measure="paid", name="prior")
    assert [row["value"] for row in (*paid[:2], paid[-1])] == ["2.560", "1.410", "1.002"]
    # 1997 is past its aggregate retention, so its prior ultimate is no measure of expected losses.
    assert priors[2]["ultimate"] == "2700000"
    assert int(rolled.rows("years", origin=1997)[0]["expected"]) > 2700000
    assert rolled.rows("years", origin=2008)[0]["expected"] == ""
    assert '"years.2008.development_age" = { value = "needed (was 15.0)" }' in rolled.text(
        "selections.toml"
    )


@pytest.mark.parametrize(
    ("study", "last"),
    [("crisp-2009", 2009), ("elite-2008", 2007), ("transportation-2009", 2008)],
)
def test_only_a_group_that_still_writes_gains_a_year(roll, study, last):
    assert max(int(row["origin"]) for row in roll(f"trusts/{study}").rows("triangles")) == last


def test_last_years_tail_is_the_prior_tail(filled):
    rolled = filled("trusts/example")
    priors = {r["age"]: r["value"] for r in rolled.rows("benchmarks", measure="paid", name="prior")}
    assert list(priors) == ["12", "24", "36", "48", "60", "84"]  # there was no link from 72 to 84
    assert priors["84"] == rolled.rows("factors", rolled.source, measure="paid")[0]["factor"]
    lossrev.load(rolled.path).build(rolled.path / "out", formats=["html"])
    assert "The prior tail ran from 72 months to ultimate." in rolled.text("out/index.html")


def test_a_tail_that_starts_beyond_the_triangle_stays_where_it_is(roll):
    rolled = roll("trusts/transportation-2009")
    ages = [int(row["age"]) for row in rolled.rows("benchmarks", measure="paid", name="prior")]
    assert ages == list(range(12, ages[-1] + 1, 12))
    assert '"development.peer_paid.168.selected" = { value = 1.010 }' in rolled.text(
        "selections.toml"
    )


def test_a_tail_that_is_selected_to_ultimate_moves_on_and_is_the_prior(roll, tmp_path):
    folder = copy_of("trusts/example", tmp_path)
    with (folder / "selections.toml").open("a", encoding="utf-8") as file:
        file.write('\n[own]\ntitle = "Invented"\n[own.figures]\n')
        file.write('"development.paid.72.to_ultimate" = { value = 1.25 }\n')
    rolled = roll(folder)
    assert tomllib.loads(rolled.text("selections.toml"))["own"]["figures"] == {
        "development.paid.84.to_ultimate": {"value": "needed (was 1.25)"}
    }
    assert rolled.rows("benchmarks", measure="paid", name="prior")[-1]["value"] == "1.250"


def test_selections_of_the_tail_and_of_a_prior_study_follow_them(roll, tmp_path):
    folder = copy_of("trusts/example", tmp_path)
    with (folder / "selections.toml").open("a", encoding="utf-8") as file:
        file.write(
            '\n[own]\ntitle = "Invented"\n[own.figures]\n'
            '"development.paid.72.selected" = { value = 1.25 }\n'
            '"selection.2019.ultimate" = { formula = "prior.1.2019.ultimate" }\n'
        )
    rolled = roll(folder)
    assert tomllib.loads(rolled.text("selections.toml"))["own"]["figures"] == {
        "development.paid.84.selected": {"value": "needed (was 1.25)"},
        "selection.2019.ultimate": {"formula": "prior.2.2019.ultimate"},
    }
    assert "latest_year and own" in tomllib.loads(rolled.text())["to_review"]["dated_selections"]


def test_a_later_valuation_needs_both_diagonals(filled):
    rolled = filled("trusts/elite-2008")
    settings = tomllib.loads(rolled.text())
    assert settings["reserve_date"] == date(2009, 9, 30)
    assert settings["valuation_date"] == date(2010, 3, 31)
    assert [row["age"] for row in rolled.rows("triangles", origin=2007)] == ["12", "18", "24", "30"]
    # The study's pattern is other groups': one year of the trust's own links must not enter it.
    assert not [id for id in lossrev.load(rolled.path) if id.endswith(".selected")]


def test_a_part_year_valuation_asks_for_the_year_end_that_has_passed(roll, needed, tmp_path):
    folder = copy_of("trusts/example", tmp_path)
    edit(folder / "filing.toml", "reserve_date = 2024-12-31", "reserve_date = 2024-09-30")
    for year in range(2019, 2025):
        age = 12 * (2025 - year)
        edit(folder / "data/triangles.csv", f"{year},{age},", f"{year},{age - 3},")
    edit(folder / "data/factors.csv", "incurred,72,1.045", "incurred,60,1.045")
    edit(folder / "data/factors.csv", "paid,72,1.170", "paid,60,1.170")
    with (folder / "data/factors.csv").open("a", encoding="utf-8") as file:
        file.write("incurred,9,\npaid,9,\nreported_count,9,\n")
    rows = (folder / "data/factors.csv").read_text("utf-8").replace(",9,", ",9,,6.0")
    (folder / "data/factors.csv").write_text(rows.replace("factor", "factor,to_ultimate"), "utf-8")
    rolled = roll(folder)
    assert [row["age"] for row in rolled.rows("triangles", origin=2024)] == ["9", "12", "21"]
    assert [row["age"] for row in rolled.rows("triangles", origin=2025)] == ["9"]
    assert [row["age"] for row in rolled.rows("factors", measure="paid")] == ["72", "9"]
    rolled.fill_in(needed(rolled.path))
    assert lossrev.load(rolled.path)["development.paid.12.selected"].value > 1
