"""Shares the votes of precincts among blocks with maup, and prints the seconds and the totals.

The time covers reading both maps, and leaves out the imports.
"""

import sys
import time

import geopandas
import maup


def main(blocks_path: str, precincts_path: str, size: str, columns: list[str]) -> None:
    start = time.perf_counter()
    blocks = geopandas.read_file(blocks_path)
    precincts = geopandas.read_file(precincts_path).to_crs(blocks.crs)
    assignment = maup.assign(blocks, precincts)
    weights = blocks[size] / assignment.map(blocks[size].groupby(assignment).sum())
    votes = maup.prorate(assignment, precincts[columns], weights)
    print(time.perf_counter() - start, *(round(votes[column].sum()) for column in columns))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3], sys.argv[4].split(","))
