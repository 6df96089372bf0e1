"""Footnotes, notes and charts' notes, in the bundled studies and under each option."""

import pytest
from footnoting import faults
from support import bundled, copy_of, edit

import lossrev
from lossrev.exhibits import Chart, as_string
from lossrev.exhibits.footnotes import footnotes

STUDIES = ["crisp-2009", "elite-2008", "example", "transportation-2009", "transportation-2018"]
EVERY_METHOD = [
    f"{measure}_{method}"
    for measure in ("paid", "incurred")
    for method in ("development", "bornhuetter_ferguson", "benktander", "cape_cod")
]
LARGE = """origin,serial,paid,incurred,claims,retention,cover
    2022,1,90,130,,,20
    2023,1,70,290,2,60,"""
LATER = """origin,age,paid,incurred,recoveries
    2022,12,100,200,1
    2022,24,200,300,4
    2022,30,230,320,6
    2023,12,150,400,2
    2023,18,190,420,3"""
YEARS = {
    "years": """origin,expected,premium,payroll_hundreds,low_load,high_expected,months
        2022,450,900,5000,-5%,470,
        2023,620,1100,5600,-8%,,6"""
}
RETAINED = {"years": "origin,retention,basic_limit\n2022,80,50\n2023,80,50", "large_claims": LARGE}
TREATY = "treaty,first_origin,last_origin,attachment,limit\n"
FUND = {"fund": "origin,paid,incurred,other_case\n2022,20,40,5\n2023,10,30,"}
FUND_KEYS = "[fund]\npaid_weight = 0.4\nreimbursed_after_months = 24\n"
SALVAGE = {"salvage": "origin,received,anticipated\n2022,8,15\n2023,3,12"}
SPLIT = "[split]\nmedical = 0.4\nindemnity = 0.5\nalae = 0.1\n"
RATE = "[discount]\nrate = 0.04\n"
SCALED = '[high]\nmethod = "scaled"\nfactor = 1.2\n[low]\nmethod = "mirrored"\n'

# On the two invented years of `small_study`: its tables, and its settings.
SMALL = {
    "plain": ({}, {}),
    "every method": (YEARS, {"methods": EVERY_METHOD}),
    "Benktander alone": (YEARS, {"methods": ["paid_benktander"]}),
    "Cape Cod alone": (YEARS, {"methods": ["incurred_cape_cod"]}),
    "a floor that is not shown": (
        YEARS,
        {"methods": EVERY_METHOD[:4], "projection": 'paid_floor = "incurred_method"'},
    ),
    "weights for one year": (
        {"weights": "estimate,origin,paid_development,incurred_development\ncentral,2023,0.3,0.7"},
        {"methods": ["paid_development", "incurred_development"]},
    ),
    "claims held": (RETAINED, {}),
    "claims developed": (RETAINED, {"losses": 'paid_large_claims = "developed"'}),
    "claims at the basic limit": (RETAINED, {"losses": 'paid_large_claims = "set_to_basic_limit"'}),
    "known excess": (RETAINED, {"losses": 'unlimited_ultimate = "plus_known_excess"'}),
    "increased limits": ({"years": "origin,limits_factor\n2022,1.1\n2023,1.2"}, {}),
    "a treaty over two years": ({"treaties": TREATY + "1,2022,2023,300,"}, {}),
    "later data, less recoveries": (
        {"triangles": LATER},
        {"top": "valuation_date = 2024-06-30", "losses": "deduct_recoveries = true", "more": RATE},
    ),
    "salvage alone": (SALVAGE, {"more": "[salvage]\npaid_weight = 0.3\n" + SCALED}),
    "the fund at once": (FUND, {"more": FUND_KEYS + RATE + SCALED}),
    "the fund later": (FUND, {"more": FUND_KEYS + "lag_years = 2\nhigh = 0.8\n" + RATE + SCALED}),
    "the fund by year factors": (FUND, {"more": FUND_KEYS + RATE + 'by = "year_factors"'}),
    "the fund by given factors": (
        FUND | {"years": "origin,discount_factor\n2022,0.9\n2023,0.85"},
        {"more": FUND_KEYS + SPLIT + "[assessments]\nrate = 0.1"},
    ),
    "scaled ends": ({}, {"more": SPLIT + RATE + SCALED + "[assessments]\nrate = 0.1"}),
    "ULAE's own factor": ({}, {"more": "high = 1.1\n" + RATE + SCALED}),
    "a remainder": ({}, {"more": SPLIT + 'remainder = "alae"'}),
    "a loaded and a reprojected end": (
        YEARS,
        {
            "methods": EVERY_METHOD,
            "projection": 'paid_floor = "incurred_losses"',
            "more": '[low]\nmethod = "loaded"\nfactor = 0.9\n[high]\nmethod = "reprojected"',
        },
    ),
}
# A bundled study, and an edit to its settings.
EDITED = {
    "statistical ranges": ("example", "# [variability]", "[variability]\nruns = 100"),
    "year factors": ("example", "rate = 0.04", 'rate = 0.04\nby = "year_factors"'),
    "limited triangles": ("transportation-2018", '= "unlimited"', '= "limited"'),
    "fees at an end": ("transportation-2009", "[ulae]\nlow = 0.95\nhigh = 1.10", "[ulae]"),
    "no rate": ("transportation-2009", '[discount]\nrate = 0.0375\nby = "year_factors"', ""),
    "payments": ("transportation-2009", 'by = "year_factors"', 'by = "payments"'),
    "one exhibit": ("elite-2008", 'range = "Appendix F"', 'range = "Table 7"'),
}


def sheets(study):
    return [(e.name, sheet) for e in study._document.exhibits if e.filed for sheet in e.sheets]


def notes_of(study, title):
    """Under the first table of a title, or under all those on the first sheet of that title."""
    for name, sheet in sheets(study):
        tables = sheet.tables if sheet.title == title else []
        if tables := tables or [table for table in sheet.tables if table.title == title][:1]:
            return [n for t in tables for n in (*footnotes(t, name), *map(as_string, t.notes))]
    raise AssertionError(title)


def charts(study):
    document, layers = study._document, study._run.computed.calculation.layers_chart
    blocks = [layers, *document.narrative]
    blocks += [block for _, sheet in sheets(study) for block in sheet.blocks]
    return {block.title: block for block in blocks if isinstance(block, Chart)}


def assert_sound(study):
    assert faults(study._document) == []
    for name, sheet in sheets(study):
        for table in sheet.tables:
            assert table.title != sheet.title
            for note in (*footnotes(table, name), *map(as_string, table.notes)):
                assert note.isprintable(), note


@pytest.mark.parametrize("name", STUDIES)
def test_a_bundled_study(name):
    assert_sound(bundled(f"trusts/{name}"))


@pytest.mark.parametrize("option", SMALL)
def test_an_option_of_a_small_study(small_study, option):
    tables, settings = SMALL[option]
    assert_sound(small_study(tables, **settings))


@pytest.mark.parametrize("option", EDITED)
def test_an_option_of_a_bundled_study(tmp_path, option):
    name, old, new = EDITED[option]
    folder = copy_of(f"trusts/{name}", tmp_path)
    edit(folder / "filing.toml", old, new)
    for of_the_print in ("printed.csv", "errata.toml", "acknowledgements.toml"):
        (folder / of_the_print).unlink(missing_ok=True)
    assert_sound(lossrev.load(folder))


def test_a_column_is_traced_to_the_sheet_that_works_it_out():
    study = bundled("trusts/crisp-2009")
    assert notes_of(study, "Ultimate losses by development") == [
        "(1) Column (1) of the table above.",
        "(2) Summary, sheet 1.",
        "(3) Table 1, at the age in (2). "
        "Between two ages, interpolated against the inverse of age.",
        "(4) = (1) × (3)",
    ]
    assert notes_of(study, "Results of the methods")[-3:] == [
        "(6) Column (2), but (1) in a year in which that is below (5).",
        "(7) Column (4), but (3) in a year in which that is below (5).",
        "(8) = the average of (1), (6), (3) and (7)",
    ]
    expected = notes_of(study, "Ultimate losses by Bornhuetter-Ferguson")[0]
    assert expected.startswith("(1) Ultimate at Nov 30, 2008, from Summary, sheet 2, except where")


def test_limited_triangles_are_not_called_the_loss_run():
    notes = notes_of(bundled("trusts/crisp-2009"), "Incurred development method")
    assert (notes[0], notes[4]) == ("(1) Table 1.", "(5) = (1) + (4)")


def test_a_line_of_several_claims_keeps_as_many_retentions():
    notes = notes_of(bundled("trusts/transportation-2009"), "Large claims at December 31, 2009")
    assert "(4) The part of (3) above (1) × (2)." in notes


def test_a_factor_is_said_to_be_unrounded_only_while_it_is(small_study):
    said, methods = "“Cape Cod loss rate” is used unrounded.", ["paid_cape_cod"]
    assert said in notes_of(small_study(YEARS, methods=methods), "Ultimate losses by Cape Cod")
    rounded = small_study(YEARS, methods=methods, more='[rounding]\n"*.cape_cod_rate" = "carried"')
    assert said not in notes_of(rounded, "Ultimate losses by Cape Cod")


def test_unrounded_columns_share_one_sentence():
    said = "“Ultimate loss ratio” and “Permissible loss ratio” are used unrounded."
    assert said in notes_of(bundled("trusts/crisp-2009"), "Loss ratios")


def test_a_folder_may_name_its_premium():
    assert (
        bundled("trusts/transportation-2009")["years.2001.premium"].label == "Manual pure premium"
    )


def test_an_exhibit_name_is_not_taken_for_a_column(small_study):
    study = small_study(more='[exhibits]\npaid_factors = "Table <paid>"')
    assert_sound(study)
    assert "Table ‹paid›, at the age" in " ".join(notes_of(study, "Paid development method"))  # noqa: RUF001


def test_a_chart_says_which_years_it_leaves_out():
    found = charts(bundled("trusts/crisp-2009"))
    growth = found["Incurred losses as they have grown"]
    assert len(growth.series) == 6
    assert growth.note == "6 of the 14 years. The triangle also has 1995-96 to 2001-02 and 2008-09."
    layers = as_string(found["Ultimate losses within the specific retention"].note)
    assert "The aggregate cover of 1999-00 and 2000-01 is not by single years" in layers
    assert "No aggregate cover is applied to 2008-09." in layers
    assert "without 1995-96 to 2000-01" in found["Ultimate losses by each method"].note


def test_a_chart_names_its_basis(small_study):
    found = charts(bundled("trusts/transportation-2009"))
    assert [s.name for s in found["Development still to come"].series][1] == "Restated incurred"
    layers = as_string(found["Ultimate losses within the specific retention"].note)
    assert "come to $70,558,546" in layers
    assert "the reserves are $54,386,725" in layers
    assert not charts(small_study())["Ultimate losses with no claim limited"].note
