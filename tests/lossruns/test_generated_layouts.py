"""Known claims in random layouts give the true triangle or a refusal, never another number."""

import pytest
from lossruns.generated import outcome

# What these layouts leave in doubt.
CAUSES = ("has a second line for", "no other date shows which", "no column 'paid'")
SEEDS = [*range(50), 1103, 1226, 1332, 1406, 1517, 1538]  # the last are rare combinations


def test_each_layout_is_read_right_or_refused_by_name(tmp_path):
    refused = 0
    for seed in SEEDS:
        (folder := tmp_path / str(seed)).mkdir()
        layout, truth, read = outcome(seed, folder)
        if not isinstance(read, str):
            assert read == truth, (seed, layout.chosen)
        elif not (read.startswith(str(folder)) and any(cause in read for cause in CAUSES)):
            pytest.fail(f"{seed} {layout.chosen}: {read}")
        refused += isinstance(read, str)
    assert refused <= len(SEEDS) / 20
