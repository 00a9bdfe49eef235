"""Many seeds on every core, or one seed with its story."""

import argparse
import multiprocessing
import sys
from collections import Counter
from functools import partial

from tests.simulation.world import simulate
from tests.support.postgres import Cluster

_LISTED = 20


def main():
    parser = argparse.ArgumentParser(prog="dev.py simulate", description=__doc__)
    parser.add_argument("--seeds", type=int, metavar="N", help="how many to run (10,000)")
    parser.add_argument("--seed", type=int, metavar="S", help="the one to replay, or the first")
    parser.add_argument("--team", action="store_true", help="on PostgreSQL")
    arguments = parser.parse_args()
    if not arguments.team:
        return _run(parser, arguments, simulate)
    cluster = Cluster("fsync=off")
    try:
        cluster.database_with_tables()
        return _run(parser, arguments, partial(simulate, cluster=cluster))
    finally:
        cluster.remove()


def _run(parser, arguments, simulate):
    if arguments.seeds is None and arguments.seed is not None:
        print(run := simulate(arguments.seed))
        return int(bool(run.breaches))
    count, first = 10_000 if arguments.seeds is None else arguments.seeds, arguments.seed or 0
    if count < 1:
        parser.error("--seeds is at least 1")
    failed, broken = [], Counter()
    with multiprocessing.Pool() as pool:
        for number, run in enumerate(pool.imap(simulate, range(first, first + count), 10), 1):
            if run.breaches:
                if not failed:
                    print(run, end="\n\n", flush=True)
                failed.append((run.seed, *run.breaches[0]))
                broken.update(run.broken)
            if number % 1000 == 0:
                print(f"{number:,} seeds, {len(failed):,} failed", file=sys.stderr)
    for seed, promise, how in failed[:_LISTED]:
        print(f"Seed {seed}, {promise}: {how}")
    for promise, seeds in broken.most_common():
        print(f"{seeds:,} break “{promise}”")
    print(f"{len(failed):,} of {count:,} seeds failed." + " Replay one with --seed." * bool(failed))
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
