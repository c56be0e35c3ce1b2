"""The few lines of Python with which an adapter converts from another convention."""

from collections.abc import Collection, Iterator, Mapping

from kautz_singleton import KautzSingleton

from ...catalog.conventions import Layout, Variant

HEAD = "head = kautz_singleton.KautzSingleton(q, k, k, points=points[:k], modulus=modulus)"
REVERSED = "item = sum(item // q**j % q * q ** (k - 1 - j) for j in range(k))"
BACKWARDS = "test = (n - 1 - test // q) * q + test % q"

Step = tuple[list[str], list[str]]  # From our number to theirs, and back.


def conversion(
    layout: Layout, changed: Mapping[KautzSingleton, Variant], ops: Collection[str]
) -> str:
    """Return the lines for a layout, and for the codes whose field or points are not ours."""
    moved = {c: fit.design.points for c, fit in changed.items() if fit.design.points != c.points}
    is_backwards = bool(moved) and all(moved[code] == code.points[::-1] for code in moved)
    items, tests = list(_item_steps(layout)), list(_test_steps(layout, is_backwards))
    encodes, decodes = {*ops} - {"decode"}, "decode" in ops
    parts = {
        "Each item in a request": [line for forth, _ in items for line in forth if encodes],
        "Each test in a request": [line for forth, _ in tests for line in forth if decodes],
        "Each test in a reply": [line for _, back in tests[::-1] for line in back if encodes],
        "Each item in a reply": [line for _, back in items[::-1] for line in back if decodes],
    }
    if layout.first_row:
        parts["The matrix"] = ["columns = [[test + 1 for test in column] for column in columns]"]
    lines = [line for title, own in parts.items() if own for line in (f"# {title}:", *own)]
    if layout.systematic or layout.reversed_digits or layout.first_item < 0:
        lines += ["# Give your code all q**k items, and drop those from N on from a reply."]
    if lines:
        lines += ["# Then sort the reply."]
    return "\n".join([*lines, *_own_designs(changed, bool(moved) and not is_backwards)])


def _item_steps(layout: Layout) -> Iterator[Step]:
    if layout.systematic:
        forth = "item = sum(test % q * q ** (test // q) for test in head.column(item))"
        symbols = "tests = [j * q + item // q**j % q for j in range(k)]"
        back = "(item,) = kautz_singleton.cover_decode(head, tests)"
        yield (
            [HEAD, f"{forth}  # Evaluates at the first k points."],
            [HEAD, symbols, f"{back}  # Interpolates through them."],
        )
    if layout.reversed_digits:
        yield [REVERSED], [REVERSED]
    if layout.first_item < 0:
        yield ["item = (item - 1) % q**k"], ["item = (item + 1) % q**k"]
    if layout.first_item > 0:
        yield ["item += 1"], ["item -= 1"]


def _test_steps(layout: Layout, is_backwards: bool) -> Iterator[Step]:
    if is_backwards:
        yield [BACKWARDS], [BACKWARDS]
    if layout.interleaved:
        yield ["test = test % q * n + test // q"], ["test = test % n * q + test // n"]
    if layout.first_test:
        yield ["test += 1"], ["test -= 1"]


def _own_designs(changed: Mapping[KautzSingleton, Variant], has_own_points: bool) -> list[str]:
    """Only the implementation knows its rule for points and moduli, so `adjust` has to ask it."""
    if any(fit.mod_q for fit in changed.values()):
        lines = ['# Declare "fields": ["prime"], since the integers mod q are a field only then.']
    else:
        lines = []
    own = ['    design["points"] = my_points(design)'] if has_own_points else []
    if any(fit.design.modulus != code.modulus for code, fit in changed.items()):
        own += [
            '    if "modulus" in design:',
            '        design["modulus"] = my_modulus(design["q"])',
        ]
    if own:
        lines += [
            '# Declare "adjusts": true, and answer the request "adjust", whose design is JSON:'
        ]
        lines += ["def adjust(design):", *own, "    return design"]
    return lines
