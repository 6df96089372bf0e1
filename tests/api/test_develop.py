"""The small triangles are invented, and their answers worked out here."""

import csv
import io
import math
from collections import defaultdict
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx
from support import OUTSIDE, needs_outside_data, outside_answers, run

from lossrev.figures import Ledger, settle
from lossrev.folder import Folder, FolderSettings, validate
from lossrev.folder.overrides import apply_rounding
from lossrev.methods.arrays import increments
from lossrev.methods.bootstrap import bootstrap
from lossrev.methods.mack import mack


class Result(dict):
    """Each column's numbers, with the total last."""

    def __init__(self, *args):
        self.status, self.out, self.err = run("develop", *args, "--csv")
        for row in csv.DictReader(io.StringIO(self.out)):
            for name, text in row.items():
                if text:
                    self.setdefault(name, []).append(text if name == "origin" else float(text))


@pytest.fixture
def develop(tmp_path):
    """Rows of amounts, for the years from 2001 and at 12, 24 and so on."""

    def develop(rows, *flags, ages=None):
        ages = ages or range(12, 12 * max(map(len, rows)) + 1, 12)
        lines = [["origin", *ages], *([year, *row] for year, row in enumerate(rows, 2001))]
        text = "".join(f"{','.join(map(str, line))}\n" for line in lines)
        (tmp_path / "t.csv").write_text(text, "utf-8")
        return Result(tmp_path / "t.csv", *flags)

    return develop


def outside_array(name):
    rows = list(csv.reader((OUTSIDE / name).read_text("utf-8").splitlines()))[1:]
    array = np.full((10, 10), np.nan)
    for origin, age, amount in rows:
        array[int(origin) - int(rows[0][0]), int(age) // 12 - 1] = amount
    return array


THREE = [[100, 150, 165], [200, 280], [300]]
FOUR = [[100, 200, 260, 270], [110, 230, 280], [90, 170], [120]]


def test_the_default_is_the_weighted_average_with_no_tail_or_rounding(develop):
    result = develop(THREE)
    assert result.out.splitlines() == [
        "origin,latest,to_ultimate,ultimate,reserve",
        "2001,165,1,165,0",
        "2002,280,1.1,308,28",
        "2003,300,1.57666666666667,473,173",  # 430 / 300 * 1.1
        "total,745,,946,201",
    ]
    assert not result.err


@pytest.mark.parametrize(
    ("flags", "factor"),
    [
        (["--average", "all_years"], 1.45 * 1.1),
        (["--average", "latest_1"], 1.4 * 1.1),
        (["--exclude", "2002:12"], 1.5 * 1.1),
        (["--exclude", "2001", "--factor", "24=1.2"], 1.4 * 1.2),
        (["--drop-low"], 1.5 * 1.1),
        (["--tail", "1.05"], 430 / 300 * 1.1 * 1.05),
    ],
)
def test_each_choice_changes_the_factor(develop, flags, factor):
    assert develop(THREE, *flags)["to_ultimate"][-1] == approx(factor)


@pytest.mark.parametrize(
    ("curve", "excess"), [("exponential", lambda k: 0.5**k), ("inverse_power", lambda k: k**-2)]
)
def test_a_fitted_tail_carries_on_factors_that_lie_on_its_curve(develop, curve, excess):
    row = [1000 * math.prod(1 + excess(k) for k in range(1, age)) for age in range(1, 6)]
    tail = math.prod(1 + excess(k) for k in range(5, 105))
    assert develop([row], "--tail", curve)["to_ultimate"] == approx([tail])


def test_zero_is_not_missing(develop):
    assert develop([[0, 100], [100, 150], [10]])["to_ultimate"][-1] == 2.5
    assert develop([["", 100], [100, 150], [10]])["to_ultimate"][-1] == 1.5


def test_a_simple_average_leaves_out_a_link_from_zero_and_names_it(develop):
    result = develop([[0, 100], [100, 150], [10]], "--average", "all_years")
    assert result["to_ultimate"][-1] == 1.5
    assert "left out from 12 to 24 months for 2001" in result.err


def test_a_missing_early_cell_leaves_two_increments_unknown():
    found = increments(np.array([[np.nan, 200, 230]]))
    np.testing.assert_array_equal(found, [[np.nan, np.nan, 30]])


def test_the_window_comes_before_the_exclusions(develop):
    rows = [*([100, later] for later in (300, 110, 120, 130, 140, 190)), [100]]
    assert develop(rows, "--average", "middle_3_of_5")["to_ultimate"][-1] == 1.3
    assert develop(rows, "--average", "latest_2", "--exclude", "2006")["to_ultimate"][-1] == 1.4


def test_of_two_highest_links_only_the_older_is_dropped(develop):
    result = develop([[100, 200], [300, 600], [100, 110], [1]], "--drop-high")
    assert result["to_ultimate"][-1] == 710 / 400


PART_YEAR = [["", 100, "", 160, "", 200, 200], ["", 100, "", 160, 180], ["", 100, 130], [25]]


def test_a_part_year_last_valuation_gets_off_age_factors(develop):
    result = develop(PART_YEAR, ages=range(6, 43, 6))
    # 2.0 at 12 months and 1.25 at 24, so 50%, 80% and 100% developed at the year ends.
    assert result["to_ultimate"] == approx([1, 1 / 0.9, 1 / 0.65, 1 / 0.25])
    assert round(result["to_ultimate"][2], 4) == 1.5385
    assert "2002, 2003: the last valuation is between the usual ages" in result.err


def test_ranges_need_the_part_year_left_out(develop):
    assert "--through" in develop(PART_YEAR, "--mack", ages=range(6, 43, 6)).err
    result = develop(PART_YEAR, "--mack", "--through", 2003, ages=range(6, 43, 6))
    assert result["reserve"] == [0, 40, 100, 140]


@pytest.mark.parametrize("flags", [["--mack"], ["--bootstrap", 100]])
def test_no_variance_is_a_standard_error_of_zero(develop, flags):
    result = develop([[100, 200, 200, 200][:count] for count in (4, 3, 2, 1)], *flags)
    assert result["std_error"] == [0] * 5


def test_develop_rounds_nothing(develop):
    row = [1, 1.0004, "1.00080016", "1.001200480064"]
    assert develop([row, [1]])["to_ultimate"][-1] == 1.001200480064


@pytest.mark.parametrize(("rounding", "shown"), [("carried", "1.000"), ("shown", "1.001")])
def test_a_folder_says_whether_each_link_is_rounded(tmp_path, rounding, shown):
    text = f'format = 1\nkind = "x"\ntitle = "x"\n[rounding]\n"link_*" = "{rounding}"\n'
    (tmp_path / "filing.toml").write_text(text, "utf-8")
    book = Ledger()
    later = book.number("later", "Later", 10004)
    first, second, third = (book.factor(f"link_{n}", "Link", later / 10000) for n in range(3))
    product = book.factor("to_ultimate", "To ultimate", first * second * third)
    apply_rounding(book, validate(FolderSettings, Folder(tmp_path).settings(), book.problems))
    settle(book)
    assert product.shown == shown


def test_macks_error_under_a_simple_average(develop):
    # Ratios 1.5 and 1.3: variance 0.02, and half as much again for their mean.
    result = develop([[100, 150], [200, 260], [1000]], "--mack", "--average", "all_years")
    assert result["std_error"][-1] == approx(1000 * math.sqrt(0.03))


def test_an_excluded_link_is_left_out_of_macks_variance(develop):
    rows = [[100, 900], [100, 150], [100, 130], [100]]
    # Variance 100 * 0.02 a dollar: 200 of process, and 100 of estimation.
    assert develop(rows, "--mack", "--exclude", 2001)["std_error"][-1] == approx(math.sqrt(300))


def test_a_tail_scales_the_range_and_is_said_to_be_known(develop):
    flags = ["--mack", "--bootstrap", 200]
    plain, tailed = develop(FOUR, *flags), develop(FOUR, *flags, "--tail", 2)
    for column in ("std_error", "bootstrap_std_error"):
        assert tailed[column] == approx([2 * error for error in plain[column]])
    assert tailed["p50"][-1] == approx(2 * plain["p50"][-1] + plain["latest"][-1])
    assert "taken as known" in tailed.err


def test_the_seed_fixes_the_bootstrap(develop):
    first, again, other = (
        develop(FOUR, "--bootstrap", 6000, "--seed", seed, "--percentiles", "0.5,50,99.5")
        for seed in (1, 1, 2)
    )
    assert first.out == again.out != other.out
    assert first["p0.5"][-1] < first["p50"][-1] < first["p99.5"][-1]
    assert first["bootstrap_mean"][-1] == approx(first["reserve"][-1], rel=0.01)


@pytest.mark.parametrize(
    ("rows", "flags", "cause"),
    [
        (
            [[0, 5], [7]],
            [],
            "starts from zero, so there is no ratio; give a factor with --factor 12=",
        ),
        ([[5, -5], [7]], [], "change sign"),
        (
            [[5, 6, 7], [5, 6, 0], [5, 0, 0]],
            [],
            "line 3, column 36: every amount valued after 2003 is zero",
        ),
        ([[5, 6], [7]], ["--mack"], "from 12 to 24 months there are too few link ratios"),
        ([[5, 6], [7]], ["--bootstrap", 10], "too few amounts"),
        ([[5], [7]], [], "nothing shows development"),
        ([[5, 6], [""], [7]], [], "line 3"),
        (THREE, ["--average", "lastest_3"], "did you mean 'latest_3'"),
        (THREE, ["--exclude", "2003:12"], "2003 has no link from 12"),
        (THREE, ["--exclude", "2001"], "every link from 24 to 36 months is excluded"),
        (THREE, ["--factor", "18=1.1"], "no factor runs from 18"),
        (THREE, ["--factor", "12=1.1", "--mack"], "no variance to measure"),
        (THREE, ["--tail", "5%"], "--tail: expected a factor"),
        ([[10, 11, 20]], ["--tail", "exponential"], "do not die away"),
        (THREE, ["--bootstrap", 10, "--average", "all_years"], "needs a weighted average"),
        (THREE, ["--bootstrap", 10**9], "allows 6,666,666 runs"),
        (THREE, ["--seed", 1], "needs --bootstrap"),
        (THREE, ["--decimal-mark", "dot"], "--decimal-mark: unknown choice"),
    ],
)
def test_what_cannot_be_done_names_its_cause(develop, rows, flags, cause):
    result = develop(rows, *flags)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_two_digit_years_across_a_century_are_refused(tmp_path):
    (tmp_path / "t.csv").write_text("AY,12,24\n98,1,2\n99,1,3\n00,1\n", "utf-8")
    assert "four digits" in Result(tmp_path / "t.csv").err


def test_a_first_age_of_zeros_stops_only_an_origin_that_needs_its_factor(develop):
    rows = [[0, 100, 150], [0, 200]]
    assert develop(rows)["ultimate"] == [150, 300, 450]
    assert "--factor 12=FACTOR" in develop([*rows, [0]]).err


def test_incremental_amounts_are_warned_of(develop):
    assert "incremental, pass --incremental" in develop([[100, 50, 15], [200, 80], [300]]).err


def test_a_triangle_can_be_piped_from_a_loss_run(tmp_path, monkeypatch):
    (tmp_path / "run.csv").write_text(
        "claim,accident_date,valuation_date,paid,incurred\n"
        "A,2020-03-01,2020-12-31,100,200\n"
        "A,2020-03-01,2021-12-31,150,200\n"
        "B,2021-03-01,2021-12-31,60,90\n",
        "utf-8",
    )
    piped = run("triangle", tmp_path / "run.csv", "--csv").out
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped.encode()), "utf-8"))
    assert Result("-", "--measure", "paid")["ultimate"] == [150, 90, 240]


def test_a_file_with_several_triangles_needs_a_choice(tmp_path):
    path = tmp_path / "t.csv"
    rows = ["A,1,12,1,2", "A,1,24,2,3", "A,2,12,1,2", "B,1,12,1,5", "B,1,24,4,6", "B,2,12,1,5"]
    path.write_text("\n".join(["fund,origin,age,paid,incurred", *rows]), "utf-8")
    assert "--measure: paid, incurred" in Result(path).err
    assert "repeats" in Result(path, "--measure", "paid").err
    assert Result(path, "--measure", "Incurred", "--where", "fund=b")["reserve"] == [0, 1, 1]


def test_the_terminal_shows_factors_ultimates_and_the_bootstrap(develop, tmp_path):
    develop(THREE)
    shown = " ".join(run("develop", tmp_path / "t.csv", "--bootstrap", 50).out.split())
    for part in ("12-24 2 links 1.4333 1.5767", "Total 745.00 946.00 201.00", "50 runs, seed 0"):
        assert part in shown


@needs_outside_data
@pytest.mark.parametrize("case", ["mack_taylor_ashe", "mack_raa"])
def test_macks_published_results(case):
    published = outside_answers()[case]
    result, answers = Result(OUTSIDE / published["data"], "--mack"), published["answers"]
    assert list(map(round, result["reserve"][:-1])) == answers["reserve"]
    assert list(map(round, result["std_error"][:-1])) == answers["se"]
    assert round(result["reserve"][-1], 2) == answers["total_reserve"]
    assert round(result["std_error"][-1], 2) == answers["total_se"]


@needs_outside_data
def test_the_published_parameters():
    answers, triangle = outside_answers(), outside_array("taylor_ashe.csv")
    assert mack(triangle).factors == approx(answers["mack_taylor_ashe"]["answers"]["ldf"], abs=5e-7)
    assert mack(triangle).variances == approx(
        answers["mack_taylor_ashe"]["answers"]["sigma2"], abs=5e-5
    )
    scale = answers["odp_taylor_ashe_analytic"]["answers"]["scale"]
    assert round(bootstrap(triangle, 2, 0).scale) == scale


@needs_outside_data
def test_england_and_verralls_bootstrap():
    answers = outside_answers()["odp_taylor_ashe_bootstrap"]["answers"]
    result = Result(OUTSIDE / "taylor_ashe.csv", "--bootstrap", 200_000, "--seed", 1)
    assert result["bootstrap_mean"] == approx([*answers["mean"], answers["total_mean"]], rel=0.01)
    assert result["std_error"] == approx([*answers["sd"], answers["total_sd"]], rel=0.03)


@needs_outside_data
@pytest.mark.parametrize(
    ("average", "answer"),
    [
        ("latest_5", "simple_5"),
        ("latest_3", "simple_3"),
        ("middle_3_of_5", "medial_5x1"),
        ("weighted_latest_3", "volume_3"),
    ],
)
def test_friedlands_averages(average, answer):
    published = outside_answers()["friedland_industry_development"]
    result = Result(OUTSIDE / published["data"], "--measure", "reported", "--average", average)
    factors = result["to_ultimate"][::-1]
    links = [round(factors[at] / factors[at + 1], 3) for at in range(9)]
    assert links == published["answers"][f"reported_{answer}"]


@pytest.fixture(scope="module")
def insurers(tmp_path_factory):
    """Each insurer's file, and its total at 120 months by measure."""
    header, *lines = (OUTSIDE / "cas_wkcomp_1988_1997.csv").read_text("utf-8").splitlines()
    groups, folder = defaultdict(list), tmp_path_factory.mktemp("insurers")
    for line in lines:
        groups[int(line.partition(",")[0])].append(line)
    found = {}
    for group, rows in groups.items():
        (folder / f"{group}.csv").write_text("\n".join([header, *rows]), "utf-8")
        last = [row for row in csv.DictReader([header, *rows]) if row["age"] == "120"]
        outcomes = {m: sum(int(row[m]) for row in last) for m in ("paid", "reported")}
        found[group] = folder / f"{group}.csv", outcomes
    return found


@needs_outside_data
@pytest.mark.parametrize("measure", ["paid", "reported"])
def test_every_insurer_gives_finite_results_or_a_cause(insurers, measure):
    flags = ["--measure", measure, "--through", 1997, "--mack", "--bootstrap", 100]
    results = [Result(path, *flags) for path, _ in insurers.values()]
    assert len(results) == 132
    for result in results:
        if result.status:
            assert result.status == 2
            assert any(cause in result.err for cause in ("zero", "too few", "change sign"))
        else:
            assert np.isfinite([v for name in list(result)[1:] for v in result[name]]).all()
    assert sum(not result.status for result in results) >= 100


@needs_outside_data
@pytest.mark.parametrize("measure", ["paid", "reported"])
def test_the_back_test_of_fifty_insurers(insurers, measure):
    answers = outside_answers()["backtest_wkcomp_50"]["answers"]
    ultimates, inside = 0, 0
    for path, outcomes in map(insurers.get, answers["groups"]):
        result = Result(path, "--measure", measure, "--through", 1997, "--mack")
        mean, error = result["ultimate"][-1], result["std_error"][-1]
        variance = math.log1p((error / mean) ** 2)
        logs = NormalDist(math.log(mean) - variance / 2, math.sqrt(variance))
        inside += 0.05 < logs.cdf(math.log(outcomes[measure])) < 0.95
        ultimates += mean
    assert round(ultimates) == answers[f"{measure}_total_ultimate"]
    assert inside == answers[f"{measure}_groups_inside_5_95"]


@pytest.mark.parametrize(
    ("rows", "flags", "warning"),
    [
        (THREE, ["--tail", "105"], "--tail: expected a factor between 0.5 and 6 from 36 months"),
        (THREE, ["--tail", "0.05"], "--tail: expected a factor between"),
        (THREE, ["--factor", "12=117"], "--factor: expected a factor between 0.5 and 20 from 12"),
        (THREE, ["--factor", "24=0.9"], "t.csv line 3, column 24: 2002: the reserve is negative"),
        ([[-9, 150, 165], [200, 280], [300]], [], "t.csv line 2, column 12: 2001 at 12: a cumul"),
    ],
)
def test_what_is_out_of_bounds_is_a_warning(develop, rows, flags, warning):
    assert not develop(THREE, "--tail", "1.05", "--factor", "12=3").err
    result = develop(rows, *flags)
    assert result.status == 0
    assert warning in result.err


@pytest.mark.parametrize(
    ("flags", "idle"),
    [
        (["--exclude", "2001:12", "--factor", "12=1.5"], "--exclude 2001:12"),
        (["--exclude", "2001:12", "--average", "latest_1"], "--exclude 2001:12"),
        (["--exclude", "2003"], "--exclude 2003"),
        (["--drop-high", "--drop-low"], "--drop-high"),
        (["--average", "latest_3", "--factor", "12=1.5", "--factor", "24=1.1"], "--average"),
    ],
)
def test_a_flag_that_changes_nothing_is_a_warning(develop, flags, idle):
    assert not develop(FOUR, "--exclude", "2001:12", "--drop-high").err
    assert f"{idle}: this changes nothing" in develop(THREE, *flags).err


def test_leaving_out_a_first_age_of_zeros_keeps_the_step_of_the_others(develop):
    result = develop([[0, 100, 150], [0, 200]], ages=[6, 12, 18])
    assert result["ultimate"] == [150, 300, 450]
    assert "every amount at 6 months is zero" in result.err


@pytest.mark.parametrize(("heading", "warns"), [("Paid", True), ("Incurred", False)])
def test_the_only_column_of_amounts_goes_by_its_own_heading(tmp_path, heading, warns):
    """2002 falls by 15, and the total reserve is 20."""
    cells = "2001,12,100\n2001,24,150\n2001,36,135\n2002,12,100\n2002,24,150\n2003,12,100\n"
    (tmp_path / "t.csv").write_text(f"origin,age,{heading}\n{cells}", "utf-8")
    result = Result(tmp_path / "t.csv")
    assert result["reserve"] == [0, -15, 35, 20]
    assert (f"line 6, {heading}: 2002: the reserve is negative" in result.err) == warns
    assert bool(result.err) == warns
