"""What the benchmark commands share: errors, options, cores and tables."""

import argparse
import os
import signal
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from faults.job import Fault

ROOT = Path(__file__).resolve().parents[2]


class UsageError(Exception):
    """The options or the files are wrong; no solver is at fault."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < kind(text) < float("inf"):
            raise ValueError(text)
        return kind(text)

    return positive_number


def common_options(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--cmst", type=Path, default=ROOT / "build/cmst", help="the program (default: build/cmst)"
    )
    parser.add_argument(
        "--data",
        type=Path,
        default=Path(os.environ.get("CMST_DATA") or ROOT / "instances"),
        help="the folder with orlib/ and the farms (default: $CMST_DATA, or instances/)",
    )
    return parser


def run_command(main: Callable[[], int]) -> None:
    """Exits with 1 for a solver's fault, 2 for the user's, and 130 when stopped."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except (Fault, UsageError, OSError) as error:
        say(f"{Path(sys.argv[0]).name}: {error}")
        sys.exit(1 if isinstance(error, Fault) else 2)
    except KeyboardInterrupt:
        say("Stopped.")
        sys.exit(130)


ALLOWED_CORES = sorted(os.sched_getaffinity(0))


def use_cores(count: int) -> None:
    """Confines this process, and all that it starts from now on, to so many cores."""
    if count > len(ALLOWED_CORES):
        raise UsageError(f"{count} cores are needed, and there are {len(ALLOWED_CORES)}")
    os.sched_setaffinity(0, ALLOWED_CORES[:count])


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
