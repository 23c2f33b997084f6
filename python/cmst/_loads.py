"""Floating-point demands and capacities, which the solver must be able to sum exactly."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from math import isfinite
from typing import Any

import numpy as np

from . import _native
from ._cells import title
from ._options import text

# A float holds 15 digits for certain, so one that needs more is the result of arithmetic.
_CERTAIN = Context(prec=15)
# With so many digits of the largest, the most demands that there can be still sum in 60 bits.
_KEPT_DIGITS = 12
_MOST_DECIMALS = 18
# Holds any float with that many decimals, whatever the caller's context is.
_WIDE = Context(prec=400)


def load_unit(demands: Any) -> str:
    """The unit in the name of a Series such as "Load (kW)"; empty if there is none."""
    return _native.ColumnName(title(getattr(demands, "name", None))).load_unit


def summable(demands: list[Any], options: dict[str, Any], held: _native.Held) -> list[str]:
    """The demands as texts, with an empty one for None. The options' capacity becomes a text too.

    If they have too many digits, demands go down and the capacity up. So no valid tree is lost and
    every bound holds, and three demands of 2/3 fit a capacity of 2.
    """
    loads = [*demands, options.get("capacity")]
    texts = ["" if load is None else text(load) for load in loads]
    floats = {
        place: Decimal(_native.without_noise(texts[place]))
        for place, load in enumerate(loads)
        if isinstance(load, float | np.floating | Fraction) and load > 0 and isfinite(load)
    }
    computed = [place for place, number in floats.items() if _is_computed(loads[place], number)]
    if computed:
        digits = min(_digits_to_keep(loads[place]) for place in computed)
        largest = max(floats[place] for place in floats.keys() - {len(demands)} or floats)
        decimals = min(max(digits - 1 - largest.adjusted(), 0), _MOST_DECIMALS)
        certain = {place: _CERTAIN.plus(number) for place, number in floats.items()}
        for place, number in certain.items():
            way = ROUND_FLOOR if place < len(demands) else ROUND_CEILING
            floats[place] = number.quantize(Decimal(f"1e-{decimals}"), way, _WIDE)
        if floats != certain:
            held.notice(
                "the loads have more digits than can be summed exactly, so demands are "
                f"rounded down and the capacity up, to {decimals} decimals"
            )
    for place, number in floats.items():
        texts[place] = f"{number.normalize(_WIDE):f}"
    if "capacity" in options:
        options["capacity"] = texts[-1]
    return texts[:-1]


def _is_narrow(load: Any) -> bool:
    return isinstance(load, np.float32 | np.float16)


def _digits_to_keep(load: Any) -> int:
    return int(np.finfo(type(load)).precision) if _is_narrow(load) else _KEPT_DIGITS


def _is_computed(load: Any, number: Decimal) -> bool:
    """Whether it has more digits than its type holds for certain: 15, or 6 for a float32."""
    if _is_narrow(load):
        return number != int(number) and Context(prec=_digits_to_keep(load)).plus(number) != number
    return _CERTAIN.plus(number) != number
