import io
import time
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import linefish as lf


def fish(rng, count):
    return {
        "ID": [f"F{place}" for place in range(count)],
        "Date": np.datetime64("2010-01-01") + rng.integers(0, 5000, count),
        "FL (mm)": rng.uniform(100, 900, count).round(1),
        "Wt (g)": rng.uniform(10, 9000, count).round(1),
        "Age": rng.integers(0, 9, count),
        "Sex": rng.choice(["M", "F"], count),
    }


def counts(rng, count):
    haul, length = np.divmod(np.arange(count), 50)
    return {
        "Year": 2000 + haul % 20,
        "Haul": haul,
        "Length": 20 + length,
        "n": rng.poisson(9, count),
    }


def classes_across(rng, count):
    years = {"Year": rng.integers(2000, 2020, count)}
    return years | {length: rng.poisson(9, count) for length in range(20, 40, 2)}


def trips(rng, count):
    trip = np.arange(count) // 2
    return {
        "Year": 2000 + trip % 20,
        "Trip": trip,
        "Species": ["kob", "elf"] * (count // 2),
        "Catch": rng.gamma(2, 9, count).round(1),
        "Hours fished": 1 + trip % 9,
    }


def as_csv(table):
    return table.to_csv(index=False).encode()


def as_spaced(table):
    return table.to_csv(index=False, sep=" ").encode()


def as_workbook(table):
    table.to_excel(file := io.BytesIO(), index=False)
    return file.getvalue()


JOBS = {
    "single fish": (fish, as_csv, lf.io.read_fish),
    "single fish, parted by spaces": (fish, as_spaced, lf.io.read_fish),
    "single fish, in a workbook": (fish, as_workbook, lf.io.read_fish),
    "counts, long": (counts, as_csv, lf.io.read_lengths),
    "counts, classes across": (classes_across, as_csv, lf.io.read_lengths),
    "trips": (trips, as_csv, lambda file: lf.io.read_series(file, species="kob")),
}


@pytest.mark.parametrize("job", JOBS)
def test_reading_grows_no_faster_than_the_file(report, job):
    """The least processor time and the most memory, for 10,000 and 100,000 simulated rows."""
    make, save, read = JOBS[job]
    files = [save(pd.DataFrame(make(np.random.default_rng(0), n))) for n in (10_000, 100_000)]
    costs = np.full((2, 2), np.inf)
    for data, cost in 5 * list(zip(files, costs, strict=True)):
        started = time.process_time()
        read(io.BytesIO(data))
        cost[0] = min(cost[0], time.process_time() - started)
    for data, cost in zip(files, costs, strict=True):
        tracemalloc.start()
        read(io.BytesIO(data))
        cost[1] = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
    small, large = costs
    report(
        f"Reading 100,000 rows of {job}: {large[0]:.2f} s and {large[1]:.0f} MB, which are "
        f"{large[0] / small[0]:.1f} and {large[1] / small[1]:.1f} times those for 10,000"
    )
    assert (large / small <= 12).all()
