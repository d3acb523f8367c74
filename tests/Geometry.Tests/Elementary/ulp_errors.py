"""Reads lines of "function x y result", and prints each function's worst error in ulps, and where."""

import sys
from collections.abc import Callable

import mpmath
from mpmath import mpf

mpmath.mp.prec = 200

EXACT: dict[str, Callable[[mpf, mpf], mpf]] = {
    "Exp": lambda x, _: mpmath.exp(x),
    "Log": lambda x, _: mpmath.log(x),
    "Log10": lambda x, _: mpmath.log10(x),
    "Sin": lambda x, _: mpmath.sin(x),
    "Cos": lambda x, _: mpmath.cos(x),
    "SinPi": lambda x, _: mpmath.sinpi(x),
    "CosPi": lambda x, _: mpmath.cospi(x),
    "TanPi": lambda x, _: mpmath.sinpi(x) / mpmath.cospi(x),
    "Pow": mpmath.power,
    "Atan2": mpmath.atan2,
    "Hypot": mpmath.hypot,
}


def ulps(result: float, exact: mpf) -> float:
    if result == float(exact) and mpmath.isinf(result):
        return 0
    if not mpmath.isfinite(result):
        return float("inf")
    exponent = mpmath.frexp(exact)[1] if exact else -1074
    return float(abs(result - exact) / mpmath.ldexp(1, max(exponent - 53, -1074)))


worst: dict[str, tuple[float, str]] = {}
with open(sys.argv[1], encoding="utf-8") as lines:
    for line in lines:
        name, x, y, result = line.split()
        error = ulps(float(result), EXACT[name](mpf(float(x)), mpf(float(y))))
        worst[name] = max(worst.get(name, (0, "")), (error, line.strip()))
for error, line in worst.values():
    print(f"{error:.3f} {line}")
