"""A second derivation of the design, on Python integers alone, for tests to compare with."""

from itertools import combinations


def digits(number, base, count):
    return [number // base**j % base for j in range(count)]


def label(coefficients, p):
    return sum(c % p * p**j for j, c in enumerate(coefficients))


class NaiveField:
    """Schoolbook multiplication, then long division by the modulus."""

    def __init__(self, q, modulus=None):
        self.modulus = modulus or [0, 1]
        self.m = len(self.modulus) - 1
        self.p = round(q ** (1 / self.m))
        assert self.p**self.m == q

    def add(self, a, b):
        pairs = zip(digits(a, self.p, self.m), digits(b, self.p, self.m), strict=True)
        return label([x + y for x, y in pairs], self.p)

    def multiply(self, a, b):
        product = [0] * (2 * self.m - 1)
        for i, x in enumerate(digits(a, self.p, self.m)):
            for j, y in enumerate(digits(b, self.p, self.m)):
                product[i + j] += x * y
        while len(product) > self.m:
            top = product.pop()
            for j in range(self.m):
                product[len(product) - self.m + j] -= top * self.modulus[j]
        return label(product, self.p)


def column(design, item):
    """Sum the terms m_j x^j one by one."""
    field, message = NaiveField(design.q, design.modulus), digits(item, design.q, design.k)
    tests = set()
    for layer, x in enumerate(design.points):
        value, power = 0, 1
        for coefficient in message if x != "inf" else ():
            value = field.add(value, field.multiply(coefficient, power))
            power = field.multiply(power, x)
        tests.add(layer * design.q + (message[-1] if x == "inf" else value))
    return tests


def columns_of(matrix):
    return [{t for t, row in enumerate(matrix) if row[i]} for i in range(len(matrix[0]))]


def union(columns, items):
    return set().union(*(columns[i] for i in items))


def covered(columns, positives):
    return {i for i, tests in enumerate(columns) if tests <= set(positives)}


def subsets(items, largest=None):
    items = list(items)
    sizes = range(len(items) + 1 if largest is None else largest + 1)
    return [set(chosen) for size in sizes for chosen in combinations(items, size)]
