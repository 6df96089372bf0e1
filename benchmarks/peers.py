"""The same work in other tools: python benchmarks/peers.py JOB [FILE]

Each job imports only what it uses, since the whole process is timed.
"""

import sys


def bare_polars(file: str) -> None:
    """A scan and a group-by, with no check and no exact cents."""
    import polars as pl

    origin = pl.col("accident_date").dt.year().alias("origin")
    rows = pl.scan_csv(file, try_parse_dates=True)
    cells = rows.group_by(origin, "valuation_date").agg(pl.sum("paid", "incurred")).collect()
    print(cells["paid"].sum())


def bare_fastexcel(file: str) -> None:
    """The sheet as a polars frame, with no check and no triangle."""
    import fastexcel

    print(fastexcel.read_excel(file).load_sheet(0).to_polars()["paid"].sum())


def chainladder_triangle(file: str) -> None:
    import chainladder as cl
    import pandas as pd

    triangle = cl.Triangle(
        pd.read_csv(file),
        origin="accident_date",
        development="valuation_date",
        columns=["paid", "incurred"],
        cumulative=True,
        # Told its formats, it does not have to try several.
        origin_format="%Y-%m-%d",
        development_format="%Y-%m-%d",
    ).grain("OYDY")
    print(triangle["paid"].to_frame(origin_as_datetime=True).sum().sum())


def chainladder_bootstrap() -> None:
    import chainladder as cl

    samples = cl.BootstrapODPSample(n_sims=10_000, random_state=1)
    model = cl.Chainladder().fit(samples.fit_transform(cl.load_sample("genins")))
    print(model.ibnr_.sum("origin").to_frame(origin_as_datetime=True).quantile([0.05, 0.5, 0.95]))


def taylor_ashe(file: str) -> None:
    """Write the triangle of Taylor and Ashe (1983), which chainladder ships as genins."""
    import chainladder as cl

    wide = cl.load_sample("genins").to_frame(origin_as_datetime=True)
    wide.index = wide.index.year
    cells = wide.stack().dropna().rename_axis(["origin", "age"]).rename("paid")
    cells.astype(int).to_csv(file)


if __name__ == "__main__":
    jobs = (bare_polars, bare_fastexcel, chainladder_triangle, chainladder_bootstrap, taylor_ashe)
    {job.__name__: job for job in jobs}[sys.argv[1]](*sys.argv[2:])
