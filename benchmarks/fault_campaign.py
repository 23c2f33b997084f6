#!/usr/bin/env python3
"""Kills ranks of running searches at seeded random moments, and resumes each search on another
number of ranks and threads until it has proven the optimum that an undisturbed run found."""

import argparse
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from faults.campaign import KINDS, SAVE_EVERY_SECONDS, SHAPES, THREAD_COUNTS, Campaign
from faults.job import Fault


def table(campaigns: list[Campaign]) -> str:
    kinds = list(dict.fromkeys(KINDS))
    head = ["Engine", "Kills", *map(str.capitalize, kinds), "Writes cut short", "Optima proven"]
    rows = [head, ["---"] * len(head)]
    for campaign in campaigns:
        counts = [campaign.kills.total(), *(campaign.kills[kind] for kind in kinds)]
        counts += [campaign.cut_writes, campaign.proofs]
        rows.append([campaign.algorithm, *map(str, counts)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def main() -> int:
    built = Path(__file__).resolve().parent.parent / "build" / "cmst"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cmst", type=Path, default=built, help="default: build/cmst")
    parser.add_argument("--kills", type=int, default=200, help="over all engines; default: 200")
    parser.add_argument("--algorithm", action="append", choices=list(SHAPES), help="default: all")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--threads",
        type=int,
        nargs="+",
        default=THREAD_COUNTS,
        help="the threads of a rank, from which each run draws; default: 1 2 3",
    )
    options = parser.parse_args()
    if options.kills < 1:
        parser.error("--kills must be at least 1")
    if not options.cmst.is_file():
        parser.error(f"there is no {options.cmst}; build it, or give --cmst")

    algorithms = options.algorithm or list(SHAPES)
    campaigns = []
    for index, algorithm in enumerate(algorithms):
        folder = Path(tempfile.mkdtemp(prefix="cmst-faults-"))
        try:
            campaign = Campaign(
                options.cmst.resolve(), algorithm, options.seed, folder, options.threads
            )
            campaign.run(len(range(index, options.kills, len(algorithms))))
        except Fault as fault:
            print(f"{algorithm}: {fault}\nThe files are kept in {folder}", file=sys.stderr)
            return 1
        shutil.rmtree(folder)
        campaigns.append(campaign)

    print(table(campaigns))
    if ages := [age for campaign in campaigns for age in campaign.checkpoint_ages]:
        print(
            f"\nWith a save every {SAVE_EVERY_SECONDS} s, the checkpoint's age at a kill was"
            f" {statistics.median(ages):.3f} s at the median and {max(ages):.3f} s at most."
        )
    return 0


if __name__ == "__main__":
    sys.exit(main())
