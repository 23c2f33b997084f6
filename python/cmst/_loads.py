"""Floating-point demands and capacities, which the solver must be able to sum exactly."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from math import isfinite
from typing import Any

from ._options import text

# A float holds 15 digits for certain, so one that needs more is the result of arithmetic.
_CERTAIN = Context(prec=15)
# With so many digits of the largest, the most demands that there can be still sum in 60 bits.
_KEPT_DIGITS = 12
_MOST_DECIMALS = 18
# Holds any float with that many decimals, whatever the caller's context is.
_WIDE = Context(prec=400)


def summable(demands: list[Any], capacity: Any) -> tuple[list[str], str | None, list[str]]:
    """The demands and the capacity as texts, and a notice if they had to be rounded.

    Demands go down and the capacity up. So no valid tree is lost and every bound holds, and three
    demands of 2/3 fit a capacity of 2.
    """
    loads = [*demands, capacity]
    texts = [text(load) for load in loads]
    floats = {
        place: Decimal(texts[place])
        for place, load in enumerate(loads)
        if isinstance(load, float | Fraction) and load > 0 and isfinite(load)
    }
    notices = []
    if any(_CERTAIN.plus(number) != number for number in floats.values()):
        largest = max(floats[place] for place in floats.keys() - {len(demands)} or floats)
        decimals = min(max(_KEPT_DIGITS - 1 - largest.adjusted(), 0), _MOST_DECIMALS)
        for place, number in floats.items():
            certain = _CERTAIN.plus(number)
            way = ROUND_FLOOR if place < len(demands) else ROUND_CEILING
            rounded = certain.quantize(Decimal(f"1e-{decimals}"), way, _WIDE)
            texts[place] = f"{rounded.normalize(_WIDE):f}"
            if rounded != certain:
                notices = [
                    "the loads have more digits than can be summed exactly, so demands are "
                    f"rounded down and the capacity up, to {decimals} decimals"
                ]
    return texts[:-1], None if capacity is None else texts[-1], notices
