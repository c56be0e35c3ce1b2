"""Faulty implementations. Each is right but for one mistake that fast code really makes.

A fault is a function for one operation. Its first argument is a dictionary that lasts for a run.
"""

import sys
from collections import Counter
from dataclasses import replace
from functools import cache, lru_cache, partial
from itertools import product
from math import comb
from pathlib import Path
from types import SimpleNamespace

import numpy as np

import kautz_singleton as ks
from kautz_singleton.protocol.capabilities import capabilities_from_python
from kautz_singleton.protocol.reference import Reference
from kautz_singleton_checks.oracle.cases.families import FAMILIES, family
from kautz_singleton_checks.oracle.run.confirm import confirm
from kautz_singleton_checks.oracle.run.in_process import InProcess
from kautz_singleton_checks.oracle.run.replies import difference
from kautz_singleton_checks.oracle.run.vectors import STATIC_FAMILIES

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
sys.path.insert(0, str(EXAMPLES))
import bitsets  # noqa: E402

CAPABILITIES = {
    "max_items": 2**130,
    "decoders": ["cover", "threshold"],
    "points": "any-with-infinity",
}
EVERYTHING_SMALL = Reference.capabilities | {
    "max_order": 9,
    "max_items": 100,
    "max_layers": 9,
    "validates": False,
}
ZOO = {}


def declaring(**capabilities):
    return capabilities_from_python({**capabilities, "name": ""})


drawn = lru_cache(maxsize=6)(family.__wrapped__)


def whole_run(declared, seed=0):
    """The cases of a default run. Those that are drawn are kept too, for the next test."""
    for name in (name for name in FAMILIES if name not in ("random", "triples")):
        yield from (drawn if name == "pairs" else family)(name, declared, seed, False)


def fixed_cases(declared):
    """A run without its draws, for tests of what happens to a failure once it is found."""
    for name in STATIC_FAMILIES:
        yield from family(name, replace(declared, name=""), 0, False)


def fault(op, **capabilities):
    def register(function):
        ZOO[function.__name__] = (op, function, CAPABILITIES | capabilities)
        return function

    return register


def faults(op, capabilities=None, **functions):
    for name, function in functions.items():
        ZOO[name] = (op, function, CAPABILITIES | (capabilities or {}))


def implementation(name):
    op, function, capabilities = ZOO[name]
    method = op.split()[0]
    return SimpleNamespace(capabilities=capabilities, **{method: partial(function, {})})


def declaration(name):
    """Every fault is asked from the run of an implementation with all three operations."""
    return declaring(**ZOO[name][2])


def catching_case(name, cases):
    target = InProcess(implementation(name), {}, timeout=10)
    asked = (case for case in cases if case.subject == ZOO[name][0])
    for case in asked:
        if difference(case, reply := target.ask(case)):
            assert reply.trouble != "silent", "being slow is not the fault that a member stands for"
            confirm(case, reply)
            return case
    return None


# The parts of a right implementation.


def signed(value, bits):
    return (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def message(design, item):
    return [item // design.q**j % design.q for j in range(design.k)]


def encode(design, m, points=None, modulus=None, step=None):
    field = bitsets.field(design.q, tuple(modulus or design.modulus or ()))
    step = step or (lambda value, x, digit: field.add(field.multiply(value, x), digit))
    tests = []
    for layer, x in enumerate(points or design.points):
        value = m[-1]
        for digit in reversed(m[:-1]) if x != "inf" else ():
            value = step(value, x, digit)
        tests.append(layer * design.q + value)
    return tests


@cache
def column(design, item):
    return encode(design, message(design, item))


def prime_step(design, item, step):
    return (
        encode(design, message(design, item), step=step)
        if not design.modulus
        else column(design, item)
    )


def measure(design, defectives):
    return {test for item in defectives for test in column(design, item)}


@lru_cache(maxsize=4000)
def table(design):
    if design.modulus is None and "inf" not in design.points:  # Spares compiling each prime field.
        items, x, value = np.arange(design.items)[:, None], np.array(design.points), 0
        for j in reversed([j for j in range(design.k) if design.q**j <= design.items]):
            value = (value * x + items // design.q**j) % design.q
        return value + design.q * np.arange(design.n)
    return design.supports(range(design.items))


def hits(design, positives):
    return np.isin(table(design), positives)


def cover(design, positives):
    return np.flatnonzero(hits(design, positives).all(axis=1)).tolist()


# Encoders.

faults(
    "column",
    item_in_int32=lambda _, d, i: column(d, signed(i, 32)),
    item_in_uint32=lambda _, d, i: column(d, i % 2**32),
    item_in_int64=lambda _, d, i: column(d, signed(i, 64)),
    item_in_uint128=lambda _, d, i: column(d, i % 2**128),
    item_as_double=lambda _, d, i: column(d, int(float(i))),
    test_in_uint16=lambda _, d, i: [t % 2**16 for t in column(d, i)],
    test_in_int32=lambda _, d, i: [signed(t, 32) for t in column(d, i)],
    test_as_single=lambda _, d, i: [int(np.float32(t)) for t in column(d, i)],
    product_in_int32=lambda _, d, i: prime_step(
        d, i, lambda v, x, m: (signed(v * x, 32) + m) % d.q
    ),
    product_in_uint16=lambda _, d, i: prime_step(d, i, lambda v, x, m: (v * x % 2**16 + m) % d.q),
    sum_in_uint16=lambda _, d, i: prime_step(d, i, lambda v, x, m: (v * x % d.q + m) % 2**16 % d.q),
    powers_in_uint64=lambda _, d, i: encode(
        d, [i // (d.q**j % 2**64 or 1) % d.q for j in range(d.k)]
    ),
    sixteen_digits=lambda _, d, i: encode(d, message(d, i)[:16]),
    modulus_ignored=lambda _, d, i: column(
        ks.KautzSingleton(d.q, d.k, d.n, items=d.items, points=d.points), i
    ),
    points_ignored=lambda _, d, i: encode(d, message(d, i), points=[x % d.q for x in range(d.n)]),
    points_in_uint8=lambda _, d, i: encode(
        d, message(d, i), [x if x == "inf" else x % 256 for x in d.points]
    ),
    crash_at_k_1=lambda _, d, i: column(d, i) if message(d, i)[1] >= 0 else None,
    last_item_refused=lambda _, d, i: column(d, range(d.items - 1)[i]),
)


@fault("column")
def gf_343_as_integers(_, design, item):
    step = (lambda v, x, m: (v * x + m) % 343) if design.q == 343 else None
    return encode(design, message(design, item), step=step)


@fault("column")
def reduced_only_at_the_end(_, design, item):
    m = message(design, item)
    if design.modulus or "inf" in design.points:
        return column(design, item)
    sums = [sum(c * pow(x, j, 2**64) for j, c in enumerate(m)) % 2**64 for x in design.points]
    return [layer * design.q + value % design.q for layer, value in enumerate(sums)]


@fault("column")
def infinity_takes_the_leading_coefficient(_, design, item):
    m = message(design, item)
    while len(m) > 1 and not m[-1]:
        m.pop()
    return encode(design, m)


@fault("column")
def one_wrong_entry_in_a_table(_, design, item):
    field = bitsets.field(design.q, design.modulus or ())

    def step(value, x, digit):
        return field.add(field.multiply(value, x) ^ ((design.q, value, x) == (256, 201, 87)), digit)

    return encode(design, message(design, item), step=step)


@fault("column")
def logarithms_to_base_x(_, design, item):
    if design.modulus == (1, 1, 1, 1, 1):  # X has order 5 here, so most elements get no logarithm.
        return column(design, item - item % design.q**2 // design.q * design.q)
    return column(design, item)


@fault("column")
def field_cached_by_order(state, design, item):
    return encode(design, message(design, item), modulus=state.setdefault(design.q, design.modulus))


@fault("column")
def columns_cached_without_the_points(state, design, item):
    return state.setdefault(
        (design.q, design.k, design.n, design.modulus, item), column(design, item)
    )


@fault("column", points="default", fields=["prime"])
def product_in_int32_with_default_points(_, design, item):
    if design.k != 2:
        return column(design, item)
    return prime_step(design, item, lambda v, x, m: (signed(v * x, 32) + m) % design.q)


# Measurements.


def counted(design, defectives):
    return Counter(test for item in defectives for test in column(design, item))


faults(
    "measure",
    xor_for_or=lambda _, d, s: [t for t, count in counted(d, s).items() if count % 2],
    counts_in_uint8=lambda _, d, s: [t for t, count in counted(d, s).items() if count % 2**8],
    counts_in_uint16=lambda _, d, s: [t for t, count in counted(d, s).items() if count % 2**16],
    counts_in_int8=lambda _, d, s: [
        t for t, count in counted(d, s).items() if signed(count, 8) > 0
    ],
    tests_repeated=lambda _, d, s: list(counted(d, s).elements()),
    first_1024_defectives=lambda _, d, s: measure(d, s[:1024]),
    defectives_merged_as_doubles=lambda _, d, s: measure(d, {float(i): i for i in s}.values()),
    crash_without_defectives=lambda _, d, s: measure(d, [s[0], *s]),
)


@fault("measure")
def buffer_not_cleared(state, design, defectives):
    if state.get("design") != design:
        state.update(design=design, tests=set())
    state["tests"] |= measure(design, defectives)
    return state["tests"]


# Decoders.

faults(
    "decode cover",
    scans_t_items=lambda _, d, y: [i for i in cover(d, y) if i < d.tests],
    partial_block_dropped=lambda _, d, y: [
        i for i in cover(d, y) if d.items < 64 or i < d.items // 64 * 64
    ],
    first_of_each_block_lost=lambda _, d, y: [i for i in cover(d, y) if i % 4096 or not i],
    first_1000_answers=lambda _, d, y: cover(d, y)[:1000],
    layers_in_one_word=lambda _, d, y: np.flatnonzero(hits(d, y)[:, :64].all(axis=1)),
    layer_32_skipped=lambda _, d, y: np.flatnonzero(
        (hits(d, y) | (np.arange(d.n) == 32)).all(axis=1)
    ),
    count_in_uint8=lambda _, d, y: np.flatnonzero(hits(d, y).sum(axis=1) % 256 == d.n),
    positives_in_uint16=lambda _, d, y: cover(d, [t % 2**16 for t in y]),
    only_right_when_disjunct=lambda _, d, y: cover(d, y)[: d.n if d.k > 1 else None],
    throws_on_a_flip=lambda _, d, y: (s := cover(d, y)) + [][: 1 // (measure(d, s) == set(y))],
    empty_layers_skipped=lambda _, d, y: (
        np.flatnonzero(hits(d, y)[:, hits(d, y).any(axis=0)].all(axis=1)) if y else []
    ),
)


@fault("decode cover")
def scans_past_the_last_item(_, design, positives):
    items = min(design.q**design.k, -(-design.items // 8) * 8)
    return [
        *cover(design, positives),
        *(i for i in range(design.items, items) if {*column(design, i)} <= {*positives}),
    ]


@fault("decode cover")
def hangs_on_an_inconsistent_outcome(_, design, positives):
    if measure(design, found := cover(design, positives)) != set(positives):
        raise TimeoutError("it would try again for ever")  # Waiting would make load a verdict.
    return found


@fault("decode cover")
def rows_cached_without_the_size(state, design, positives):
    first = state.setdefault((design.q, design.k, design.points, design.modulus), design)
    return cover(first, positives)


@fault("decode cover")
def answer_cached_by_outcome(state, design, positives):
    return state.setdefault((design, len(positives), sum(positives)), cover(design, positives))


faults(
    "decode threshold",
    threshold_is_strict=lambda _, d, y, threshold, **o: np.flatnonzero(
        hits(d, y).sum(axis=1) > threshold
    ),
    threshold_0_is_unset=lambda _, d, y, threshold, **o: np.flatnonzero(
        hits(d, y).sum(axis=1) >= (threshold or d.n)
    ),
    hits_in_int8=lambda _, d, y, threshold, **o: np.flatnonzero(
        hits(d, y).sum(axis=1).astype(np.int8) >= threshold
    ),
    first_layer_must_hit=lambda _, d, y, threshold, **o: np.flatnonzero(
        (hits(d, y).sum(axis=1) >= threshold) & (hits(d, y)[:, 0] | (threshold < 2))
    ),
)


def interpolated(design, positives):
    """Decode one defective from its first k symbols, by Lagrange's formula over a prime field."""
    q, xs, coefficients = design.q, design.points[: design.k], [0] * design.k
    for x, test in zip(xs, positives, strict=False):
        basis = [test % q]
        for other in set(xs) - {x}:
            scale = pow(x - other, -1, q)
            basis = [
                (a - other * b) * scale % q for a, b in zip([0, *basis], [*basis, 0], strict=True)
            ]
        coefficients = [(a + b) % q for a, b in zip(coefficients, basis, strict=True)]
    return sum(c * q**j for j, c in enumerate(coefficients))


def without_a_scan(convert):
    def decode(_, design, positives, **options):
        if design.items <= 10**5:
            return cover(design, positives)
        layers = [[t for t in positives if t // design.q == j] for j in range(design.k)]
        found = {interpolated(design, choice) for choice in product(*layers)}
        return [
            convert(i) for i in found if i < design.items and {*column(design, i)} <= {*positives}
        ]

    return decode


UNSCANNED = {
    "decoders": ["disjunct"],
    "fields": ["prime"],
    "points": "any",
    "max_decode_items": 2**64,
}
faults(
    "decode disjunct",
    UNSCANNED,
    decodes_into_int32=without_a_scan(lambda item: signed(item, 32)),
    decodes_into_a_double=without_a_scan(lambda item: int(float(item))),
)


@fault("decode disjunct", **UNSCANNED)
def throws_above_20_digits(state, design, positives, **options):
    if design.k > 20 and positives:
        raise OverflowError
    return without_a_scan(int)(state, design, positives, **options)


# Decoders that change their method at size.


def at_size(spoil, items=300_000):
    """`spoil` gets the design, the outcome, the right answer, and the threshold if there is one."""

    def decode(_, design, positives, decoder="cover", **options):
        found = scanned(design, tuple(positives), options.get("threshold", design.n))
        return spoil(design, set(positives), found, **options) if design.items > items else found

    return decode


@cache
def scanned(design, positives, threshold):
    return sorted(ks.threshold_decode(design, positives, threshold))


def without_layer(design, y, layer):
    return ks.cover_decode(design, y | {*range(layer * design.q, (layer + 1) * design.q)})


AT_SIZE = {"decoders": ["cover", "threshold"], "max_order": 300, "max_scan_items": 1_500_000}
faults(
    "decode cover",
    AT_SIZE,
    last_of_each_chunk_lost=at_size(lambda d, y, s: [i for i in s if (i + 1) % 2**20]),
    remainder_of_six_threads_lost=at_size(lambda d, y, s: [i for i in s if i < d.items // 6 * 6]),
    item_in_two_threads=at_size(lambda d, y, s: s + [i for i in s if i == d.items // 3], 1_200_000),
    one_hit_in_each_word=at_size(lambda d, y, s: {i // 64: i for i in s}.values()),
    buffer_of_65536_answers=at_size(lambda d, y, s: s[: 2**16], 1_200_000),
    buffer_of_a_million_answers=at_size(lambda d, y, s: s[: 2**20]),
    buffer_of_2048_positives=at_size(lambda d, y, s: ks.cover_decode(d, sorted(y)[:2048])),
    layer_17_skipped=at_size(lambda d, y, s: without_layer(d, y, 17) if d.n > 17 else s),
    wrong_from_five_digits=at_size(lambda d, y, s: s[:50] if d.k >= 5 else s),
    wrong_in_odd_extensions=at_size(lambda d, y, s: s[:50] if d.modulus and d.q % 2 else s),
)
faults(
    "decode threshold",
    AT_SIZE,
    prefilter_on_two_layers=at_size(
        lambda d, y, s, threshold: [i for i in s[:5000] if y & {*column(d, i)[:2]}] + s[5000:]
    ),
    at_most_three_misses=at_size(
        lambda d, y, s, threshold: ks.threshold_decode(d, y, max(threshold, d.n - 3))
    ),
)


faults(
    "column",
    k_in_uint8=lambda _, d, i: encode(d, message(d, i)[: d.k % 256 or 1]),
    points_taken_as_default=lambda _, d, i: encode(
        d, message(d, i), range(d.n) if d.points[:2] + d.points[-1:] == (0, 1, d.n - 1) else None
    ),
    cache_of_the_first_points=lambda state, d, i: state.setdefault(
        (d.q, d.k, d.n, d.modulus, d.points[:8], i), column(d, i)
    ),
)
faults("measure", length_in_uint16=lambda _, d, s: sorted(measure(d, s))[: 2**16 - 1])
faults(
    "decode cover",
    positives_as_singles=lambda _, d, y: cover(d, np.float32(y).astype(int)),
    first_65535_positives=lambda _, d, y: cover(d, y[: 2**16 - 1]),
)
faults(
    "decode threshold",
    threshold_as_a_ratio=lambda _, d, y, threshold, **o: np.flatnonzero(
        hits(d, y).sum(axis=1) >= threshold / d.n * d.n
    ),
)


# Faults that need two things at once.

faults(
    "decode cover",
    no_rows_in_a_large_field=lambda _, d, y: [] if d.items > d.q > 4099 else cover(d, y),
    last_block_shifted_by_64=lambda _, d, y: [
        i for i in cover(d, y) if d.items % d.q % 64 or not d.items - d.items % d.q <= i > d.q
    ],
)
LARGE_FIELDS = {"max_order": 2**32 - 1, "ops": ["column"]}


@fault("column", **LARGE_FIELDS)
def reduction_takes_seven_terms(_, design, item):
    terms = [j for j, c in enumerate(design.modulus or ()) if c]
    if (
        design.q % 2
        or design.q <= 2**16
        or design.modulus == ks.KautzSingleton(design.q, 1, 1).modulus
    ):
        return design.column(item)
    kept = [int(j in terms[:6] + terms[-1:]) for j in range(len(design.modulus))]
    return encode(design, message(design, item), modulus=kept)


@fault("column", **LARGE_FIELDS, max_items=2**32)
def mersenne_fold_leaves_q(_, design, item):
    if design.q != 2**31 - 1:
        return design.column(item)
    return prime_step(design, item, lambda v, x, m: (s := v * x + m) and (s - 1) % design.q + 1)


@fault(
    "decode disjunct",
    ops=["decode"],
    decoders=["disjunct"],
    fields=["prime"],
    points="default",
    max_k=28,
)
def differences_in_int32(_, design, positives, **options):
    """It checks each codeword by its k-th finite differences, which must vanish."""
    signs = [(-1) ** j * comb(design.k, j) for j in range(design.k + 1)]

    def is_a_codeword(item):
        word = [test % design.q for test in column(design, item)]
        sums = (sum(map(int.__mul__, signs, word[j:])) for j in range(design.n - design.k))
        return all(signed(total, 32) % design.q == 0 for total in sums)

    return list(filter(is_a_codeword, ks.cover_decode(design, positives)))


# Other designs.


def algorithm_1(design, y, fault=None, top=True):
    level, d = design.levels[-1], design.max_defectives % (256 if fault == "narrow d" else 2**99)
    threshold = level.threshold % (256 if fault == "narrow threshold" else 2**99)
    if len(design.levels) == 1:
        return ks.threshold_decode(level.design, y, threshold)
    half, halves = design.half, []
    for start in (0, half.tests):
        halves.append(
            algorithm_1(half, [t - start for t in y if 0 <= t - start < half.tests], fault, False)
        )
        if halves[-1] is None or len(halves[-1]) > d:
            return None
        if fault == "empty half" and not halves[-1]:
            return set()
    candidates = [a * half.items + b for a, b in product(*halves)][
        : 256 if fault == "buffer" else None
    ]
    matrix, y = level.design, [t - 2 * half.tests for t in y if t >= 2 * half.tests]
    if fault == "padding" and not top and isinstance(matrix, ks.KautzSingleton):
        matrix = ks.KautzSingleton(
            matrix.q, matrix.k, matrix.n, points=matrix.points, modulus=matrix.modulus
        )
    return ks.threshold_decode(
        matrix, y, threshold, candidates=[i for i in candidates if i < matrix.items]
    )


RECURSIVE = {"designs": ["recursive"], "decoders": ["cover"], "max_order": 9, "max_items": 2000}
faults(
    "decode cover",
    RECURSIVE,
    stops_at_an_empty_half=lambda _, d, y: algorithm_1(d, y, "empty half"),
    buffer_of_256_candidates=lambda _, d, y: algorithm_1(d, y, "buffer"),
    removed_columns_kept_below_the_top=lambda _, d, y: algorithm_1(d, y, "padding"),
    max_defectives_in_uint8=lambda _, d, y: algorithm_1(d, y, "narrow d"),
    level_threshold_in_uint8=lambda _, d, y: algorithm_1(d, y, "narrow threshold"),
    cache_without_thresholds=lambda state, d, y: algorithm_1(
        state.setdefault((d.max_defectives, *(level.design for level in d.levels)), d), y
    ),
)
faults(
    "column",
    {"designs": ["matrix"], "decoders": ["cover"], "max_order": 2},
    matrix_item_in_uint16=lambda _, d, i: d.column(i % 2**16),
    matrix_weight_in_uint8=lambda _, d, i: sorted(d.column(i))[:255],
)
faults(
    "decode cover",
    {"designs": ["matrix"], "decoders": ["cover"], "max_order": 2},
    matrix_of_4096_items=lambda _, d, y: [i for i in ks.cover_decode(d, y) if i < 4096],
)


def by_prefixes(design, y, fault=None):
    q, K, y = design.q, design.levels[-1].k, set(y)
    most = design.max_defectives % (256 if fault == "narrow d" else 2**99) - (fault == "strict")
    kept, length, first_test = [0], 0, 0
    for k, n, threshold in design.levels:
        if length and len(kept) > most:
            return None
        ways, last = q ** (k - length), (design.items - 1) // q ** (K - k)
        code = SimpleNamespace(q=q, k=k, points=range(n), modulus=design.modulus)
        candidates = [parent * ways + added for parent in kept for added in range(ways)]
        kept = [
            prefix
            for prefix in candidates[: 256 if fault == "buffer" else None]
            if (prefix <= last or (fault == "padding" and k < K))
            and sum(first_test + test in y for test in encode(code, message(code, prefix)))
            >= (n if fault == "no threshold" else threshold)
        ]
        length, first_test = k, first_test + n * q
    return None if fault == "last level" and len(kept) > most else kept


PREFIX = {"designs": ["prefix"], "decoders": ["cover"], "max_order": 300, "max_items": 2**70}
faults(
    "decode cover",
    PREFIX | {"max_recursive_decode_items": 2**70},
    gives_up_at_d_prefixes=lambda _, d, y: by_prefixes(d, y, "strict"),
    gives_up_in_the_last_level=lambda _, d, y: by_prefixes(d, y, "last level"),
    absent_prefixes_counted=lambda _, d, y: by_prefixes(d, y, "padding"),
    prefix_thresholds_ignored=lambda _, d, y: by_prefixes(d, y, "no threshold"),
    buffer_of_256_extensions=lambda _, d, y: by_prefixes(d, y, "buffer"),
    kept_prefixes_in_uint8=lambda _, d, y: by_prefixes(d, y, "narrow d"),
    prefixes_in_uint64=lambda _, d, y: (s := by_prefixes(d, y)) and [i % 2**64 for i in s],
    prefix_cache_without_the_modulus=lambda state, d, y: by_prefixes(
        state.setdefault((d.max_defectives, d.q, d.levels, d.items), d), y
    ),
)
faults(
    "column",
    PREFIX | {"max_recursive_decode_items": 2**70},
    prefix_through_a_double=lambda _, d, i: d.column(min(int(float(i)), d.items - 1)),
)
