"""Prints Tables.g.cs, the constants of the elementary functions: python3 tables.py > Tables.g.cs"""

from collections.abc import Iterable

from mpmath import atan, floor, log, mp, mpf, nint, pi, sinpi

mp.prec = 1500

EXP_STEPS = 128
LOG_CELLS = 128
LOG_CELLS_BELOW_ONE = 75
STEPS_PER_TURN = 128
ATAN_STEPS = 64
TURN_WORDS = 20


def on_grid(value: mpf, bits: int) -> mpf:
    """The nearest multiple of 2^-bits."""
    return nint(value * 2**bits) / 2**bits


def rest(value: mpf) -> mpf:
    """What rounding to a double loses."""
    return value - float(value)


def member(summary: str, declaration: str) -> str:
    return f"    /// <summary>{summary}</summary>\n    public {declaration};\n"


def constant(name: str, summary: str, value: float) -> str:
    kind = "int" if isinstance(value, int) else "double"
    return member(summary, f"const {kind} {name} = {value!r}")


def span(name: str, summary: str, kind: str, items: list[str]) -> str:
    rows = "".join(f"        {', '.join(items[i:i + 4])},\n" for i in range(0, len(items), 4))
    return member(summary, f"static ReadOnlySpan<{kind}> {name} =>\n    [\n{rows}    ]")


def table(name: str, summary: str, values: Iterable[mpf]) -> str:
    return span(name, summary, "double", [repr(float(value)) for value in values])


def split_constant(name: str, summary: str, value: mpf) -> list[str]:
    return [constant(name, summary, float(value)), constant(f"{name}Low", f"What {name} lacks.", float(rest(value)))]


def split_table(name: str, summary: str, values: list[mpf]) -> list[str]:
    return [table(name, summary, values), table(f"{name}Low", f"What {name} lacks.", map(rest, values))]


def exponential() -> list[str]:
    powers = [2 ** (mpf(j) / EXP_STEPS) for j in range(EXP_STEPS)]
    errors = [rest(power) / float(power) for power in powers]
    return [
        constant("ExpSteps", "Steps from one power of two to the next.", EXP_STEPS),
        *split_constant("ExpStep", "ln 2 / ExpSteps.", log(2) / EXP_STEPS),
        table("PowerOfTwo", "2^(j / ExpSteps).", powers),
        table("PowerOfTwoError", "What PowerOfTwo lacks, as a share of it.", errors),
    ]


def cell_point(position: float) -> mpf:
    """The double that lies so many cells from 1. Doubles are twice as dense below 1, so cells are half as wide."""
    return 1 + mpf(position) / (LOG_CELLS if position > 0 else 2 * LOG_CELLS)


def cell_inverse(position: int) -> mpf:
    """About the inverse of the cell's centre, in so few bits that z * inverse - 1 is exact throughout the cell."""
    inverse = on_grid(1 / cell_point(position), 8 if position > 0 else 7)
    reach = max(abs(cell_point(position + side) * inverse - 1) for side in (-0.5, 0.5))
    assert reach < 2**-7, "a multiple of 2^-60 must fit in 53 bits"
    assert inverse == 1 or reach <= abs(log(inverse)), "the sum takes the logarithm to be the larger term"
    return inverse


def logarithm() -> list[str]:
    inverses = [cell_inverse(cell - LOG_CELLS_BELOW_ONE) for cell in range(LOG_CELLS)]
    logs = [-log(inverse) for inverse in inverses]
    # On this grid, an exponent of 11 bits times ln 2, plus a cell's logarithm, is exact.
    bits = 42
    return [
        constant("LogCells", "Cells from a number to its double.", LOG_CELLS),
        constant("LogCellsBelowOne", "Cells before the one that is centred on 1.", LOG_CELLS_BELOW_ONE),
        constant("Ln2", f"ln 2, as a multiple of 2^-{bits}.", float(on_grid(log(2), bits))),
        constant("Ln2Low", "What Ln2 lacks.", float(log(2) - on_grid(log(2), bits))),
        *split_constant("Log10OfE", "1 / ln 10.", 1 / log(10)),
        table("CellInverse", "About 1 / the cell's centre, in 8 bits.", inverses),
        table("CellLog", f"-ln CellInverse, as a multiple of 2^-{bits}.", (on_grid(value, bits) for value in logs)),
        table("CellLogLow", "What CellLog lacks.", (value - on_grid(value, bits) for value in logs)),
    ]


def circular() -> list[str]:
    step = 2 * pi / STEPS_PER_TURN
    words = [int(floor(2 ** (64 * i) / (2 * pi))) % 2**64 for i in range(TURN_WORDS)]
    literals = [f"0x{word:016X}" for word in words]
    return [
        constant("StepsPerTurn", "Steps round the circle.", STEPS_PER_TURN),
        *split_constant("AngleStep", "2 pi / StepsPerTurn.", step),
        constant("AngleStepLowest", "What AngleStep and AngleStepLow lack.", float(rest(rest(step)))),
        *split_table("Sine", "sin(j AngleStep).", [sinpi(mpf(2 * j) / STEPS_PER_TURN) for j in range(STEPS_PER_TURN)]),
        span("TurnsPerRadian", "The bits of 1 / (2 pi), from the word before the point.", "ulong", literals),
    ]


def arctangent() -> list[str]:
    return [
        constant("AtanSteps", "Steps from a slope of 0 to a slope of 1.", ATAN_STEPS),
        *split_constant("Pi", "pi.", +pi),
        *split_table("Atan", "atan(j / AtanSteps).", [atan(mpf(j) / ATAN_STEPS) for j in range(ATAN_STEPS + 1)]),
    ]


if __name__ == "__main__":
    members = "\n".join(exponential() + logarithm() + circular() + arctangent())
    print("// <auto-generated>Printed by tables.py.</auto-generated>\n")
    print(f"namespace Metaheur.Geometry;\n\ninternal static class ElementaryTables\n{{\n{members}}}")
