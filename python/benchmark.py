"""Prints the median seconds of `pyfcd.solve` on a GeoDataFrame, for `cargo xtask throughput`."""

import statistics
import sys
import time

import geopandas

import pyfcd


def seconds(frame: geopandas.GeoDataFrame) -> float:
    started = time.perf_counter()
    result = pyfcd.solve(
        frame,
        counts=["blue", "orange"],
        size="population",
        k=8,
        tolerance="5%",
        max_margin="50%",
        shape="none",
    )
    elapsed = time.perf_counter() - started
    if result.plan is None:
        sys.exit(f"there is no plan: {result.reason}")
    return elapsed


if __name__ == "__main__":
    runs, path = sys.argv[1:]
    town = geopandas.read_file(path)
    print(statistics.median(seconds(town) for _ in range(int(runs))))
