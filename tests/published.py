"""Facts from Erlich et al., "Biological screens from linear codes: theory and tools" (2015).

They are read off the matrix and plate exports at github.com/TeamErlich/pooling, commit 5120a10.
"""

from kautz_singleton import KautzSingleton

ERLICH = KautzSingleton(q=16, k=3, n=6, items=480)
ERLICH_SHA256 = "91a74fb5b186857856e79b6bd9ed0e1dfb31e43f5bfe30086fed7ea9bf0c671b"


def numbers(text):
    return [int(word) for word in text.split()]


THREE_BLUE = numbers("0 9 14 20 21 27 34 40 55 60 62 67 76 78 80 87 91")
TEN_SPECIMENS = numbers(
    "0 3 6 7 9 10 11 12 14 17 18 19 20 21 27 28 30 31 35 37 39 40 41 42 43 45 48 52 53 54 56 59 "
    "60 61 63 64 67 69 70 71 73 75 78 81 83 84 87 89 91 94"
)
TEN_COVERED = numbers("11 35 46 64 89 118 121 156 234 259 286 326 343 363 377 471")
TEN_SMALLEST = numbers("11 46 64 118 121 156 234 259 343 377")

# Ours, by a separate enumeration: (q, k, n), N, d, sets, sets decoded wrongly, false positives.
ENUMERATED = [
    ((3, 2, 3), 9, 3, 84, 57, 72),
    ((5, 2, 3), 25, 3, 2_300, 1_150, 1_600),
    ((5, 2, 3), 15, 4, 1_365, 755, 1_140),
    ((5, 2, 3), 17, 4, 2_380, 1_575, 2_708),
    ((5, 3, 5), 125, 3, 317_750, 210_250, 480_000),
    ((7, 3, 5), 343, 3, 6_666_891, 3_822_735, 6_667_920),
    ((11, 2, 5), 121, 5, 198_792_594, 11_689_689, 12_100_000),
]
