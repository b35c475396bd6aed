"""One colour for each list of orders."""

from collections.abc import Sequence

from commutant.results.families import Family

MOST_TOLD_APART = 24
_GOLDEN_ANGLE = 137.5


def colours(found: Sequence[Family]) -> dict[tuple[int, ...], str]:
    """Few orders get far-apart colours. Many run from violet to red as the orders rise."""
    orders = sorted({family.orders for family in found})

    def colour(index: int) -> str:
        if len(orders) > MOST_TOLD_APART:
            return f"oklch(0.68 0.15 {290 - 270 * index / len(orders):.1f})"
        lightness = (0.6, 0.74)[index // 4 % 2]
        return f"oklch({lightness} 0.15 {(255 + _GOLDEN_ANGLE * index) % 360:.1f})"

    return {key: colour(index) for index, key in enumerate(orders)}
