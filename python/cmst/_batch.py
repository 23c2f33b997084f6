"""`batch`, which has the package's own program do the work: each run needs a process of its own."""

import csv
import os
import signal
import subprocess
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from . import _options
from ._options import Path

_PROGRAM = os.path.join(os.path.dirname(__file__), "bin", "cmst")
_BAD_INPUT = 2
_NUMBERS = ("cost", "lower_bound", "gap", "nodes", "seconds", "root_bound", "ranks")


def _typed(row: dict[str, str]) -> dict[str, Any]:
    def number(text: str) -> float | None:
        return None if not text else int(text) if text.isdecimal() else float(text)

    return {key: number(text) if key in _NUMBERS else text for key, text in row.items()}


def _cell(name: str, value: Any) -> str:
    if name == "set" and value:
        return " ".join(os.fsdecode(text) for _, text in _options.arguments({name: value}, "solve"))
    return "" if value is None or name == "set" else _options.text(value)


def _varied(name: str, values: Iterable[Any]) -> tuple[str, bytes]:
    choices = [values] if isinstance(values, Mapping) else _options.several(values)
    texts = [_cell(name, value) for value in choices]
    if not texts or any("," in text for text in texts):
        raise ValueError(f"vary needs values for {name}, and none may hold a comma")
    return "vary", _options.encoded(f"{name}={','.join(texts)}")


def batch(
    cases: Path,
    output: Path,
    *,
    vary: Mapping[str, Iterable[Any]] | None = None,
    jobs: int | None = None,
    ranks: int | None = None,
    data: Path | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Solves a list of cases into the CSV file `output`, as `cmst batch` does.

    `cases` is a table with a column `file` and any options of `solve` as further columns. Such an
    option that is given here holds for each row without a value of its own, and
    `vary={"seed": [1, 2]}` repeats each row for each value. Progress goes to `sys.stderr`, unless
    `quiet=True`.

    Returns the table's rows, which `pandas.DataFrame` takes. The results are numbers or None, and
    the other cells are the table's text. A run that fails has the status "error" and raises
    nothing; a list that cannot be used raises ValueError. Ctrl-C saves the runs that are under way,
    and the same call goes on from there.
    """
    own = {"output": output, "jobs": jobs, "ranks": ranks, "data": data}
    pairs = [(key, _options.encoded(_options.text(v))) for key, v in own.items() if v is not None]
    pairs += _options.arguments(_options.given("solve", options), "solve")
    pairs += [_varied(name, values) for name, values in (vary or {}).items()]
    words = [b"--%s=%s" % (name.encode(), value) for name, value in pairs]
    command = [os.fsencode(_PROGRAM), b"batch", *words, b"--", _options.encoded(cases)]
    last = ""
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    ) as process:
        try:
            for last in process.stdout or ():
                if not options.get("quiet"):
                    sys.stderr.write(last)
        except BaseException:
            process.send_signal(signal.SIGUSR1)
            process.communicate()
            raise
    if last.startswith("cmst: error: ") or process.returncode < 0:
        error = ValueError if process.returncode == _BAD_INPUT else RuntimeError
        cause = "the batch was killed" if process.returncode < 0 else last.strip()
        raise error(cause.removeprefix("cmst: error: "))
    with open(output, newline="", encoding="utf-8-sig", errors="surrogateescape") as table:
        return [_typed(row) for row in csv.DictReader(table)]
