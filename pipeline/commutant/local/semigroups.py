"""The semigroup of the orders in a centralizer."""

import heapq
import math
from collections.abc import Iterable, Sequence


def factorizations(orders: Sequence[int]) -> dict[int, list[int]]:
    """For each order that is a sum of earlier ones, the positions of its summands.

    Of several sums the one that starts lowest is taken, as in the paper's tables.

    >>> factorizations([6, 7, 8, 14])
    {3: [0, 2]}
    >>> factorizations([6, 12, 18, 19])
    {1: [0, 0], 2: [0, 0, 0]}
    """
    position = {order: index for index, order in enumerate(orders)}
    sums: dict[int, list[int]] = {}
    for index, order in enumerate(orders):
        # What is left of a least order in its class is least in its own class.
        for first, summand in enumerate(orders[:index]):
            if (rest := position.get(order - summand)) is not None:
                sums[index] = [first, *sums.get(rest, [rest])]
                break
    return sums


def genus(n: int, orders: Iterable[int]) -> int:
    """How many multiples of the rank are not orders: those below each least order in its class.

    >>> genus(3, [4, 5])
    2
    """
    return sum(order // n for order in orders)


def least_sums(n: int, orders: Sequence[int]) -> list[int]:
    """The least sum of these orders in each class modulo n, with which they share no divisor.

    >>> least_sums(6, [9, 16])
    [0, 25, 32, 9, 16, 41]
    """
    least, sums = dict[int, int](), [0]
    while sums:
        if (total := heapq.heappop(sums)) % n not in least:
            least[total % n] = total
            for order in orders:
                heapq.heappush(sums, total + order)
    return [least[residue] for residue in range(n)]


def next_order(n: int, m: int, j: int) -> int:
    """An order in C[L, G], if j is the highest term of G = Bₘ + … that gcd(n, m) does not divide.

    See "Level varieties" in docs/mathematics.md.

    >>> next_order(6, 9, 7)  # That of G² − L³.
    16
    """
    return (n // math.gcd(n, m) - 1) * m + j
