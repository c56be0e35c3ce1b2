"""A matrix's audit, as one JSON object and as text."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from kautz_singleton import Design, DesignFile, MatrixDesign, design_to_json
from kautz_singleton.basics.printing import listing
from kautz_singleton.fast.columns import Bits
from kautz_singleton.protocol.json_values import JsonObject

from .disjunctness import disjunctness
from .overlaps import largest_overlaps, repeated_columns
from .recognition import recognise

MOST_SHOWN, MOST_LISTED = 20, 10_000


@dataclass
class Audit:
    """Each check adds to both forms of the report. Items and tests are counted from `first`."""

    stored: DesignFile
    other_way: str | None  # The flag that reads the file the other way round, if it is a matrix.
    first: int
    json: JsonObject
    lines: list[str]
    passed: bool = True

    def run(self, seconds: float, against: Design | None) -> None:
        matrix = self.stored.design.matrix()
        self._shape(matrix)
        self._disjunctness(matrix, seconds)
        self._design(matrix)
        if against is not None:
            self._differences(matrix, against)

    def _strings(self, items: Sequence[int]) -> list[str]:
        return [str(item + self.first) for item in items]

    def _items(self, items: Sequence[int]) -> str:
        return listing(items[:MOST_SHOWN], self.first, self.stored.item_labels) + _more(len(items))

    def _shape(self, matrix: Bits) -> None:
        tests, items = matrix.shape
        self.json |= {"tests": tests, "items": str(items), "counted_from": self.first}
        self.lines += [f"{tests} tests by {items} items, counted from {self.first}."]
        if tests > items and self.other_way is not None:
            self.lines += [
                "There are more tests than items. "
                f"If the matrix is the other way round, give {self.other_way}."
            ]
        for name, weights in [("column", matrix.sum(axis=0)), ("row", matrix.sum(axis=1))]:
            least, most = int(weights.min()), int(weights.max())
            self.json[f"{name}_weights"] = {"min": least, "max": most}
            span = f"{least} to {most}" if least < most else least
            self.lines += [f"{name.capitalize()} weights: {span}"]
        empty, repeated = np.flatnonzero(~matrix.any(axis=0)).tolist(), repeated_columns(matrix)
        self.json["empty_columns"] = self._strings(empty)
        self.json["repeated_columns"] = [self._strings(group) for group in repeated]
        groups = "; ".join(map(self._items, repeated[:MOST_SHOWN])) + _more(len(repeated))
        self.lines += [
            f"Empty columns: {self._items(empty)}",
            f"Repeated columns: {groups or 'none'}",
        ]

    def _disjunctness(self, matrix: Bits, seconds: float) -> None:
        overlaps = largest_overlaps(matrix)
        found = disjunctness(matrix, overlaps, seconds)
        exact, witness = found.at_least == found.at_most, None
        said = f"exactly {found.at_least}" if found.at_least >= 0 else "not even 0"
        if not exact:
            said = (
                f"from {found.at_least} to {found.at_most}; "
                f"the search did not finish in {seconds:g} s"
            )
            self.passed = False
        self.lines += [f"Largest overlap of two columns: {overlaps.max()}", f"Disjunctness: {said}"]
        if found.item is None:
            self.lines += ["Every item has a test to itself, so no column can be covered."]
        else:
            witness = {
                "item": str(found.item + self.first),
                "covered_by": self._strings(found.covering),
            }
            covering = listing(found.covering, self.first, self.stored.item_labels)
            self.lines += [f"Witness: item {self._items([found.item])} is covered by {covering}"]
        self.json |= {
            "max_overlap": int(overlaps.max()),
            "disjunctness": found.at_least if exact else None,
            "disjunctness_range": [found.at_least, found.at_most],
            "witness": witness,
        }

    def _design(self, matrix: Bits) -> None:
        variant, turned = recognise(self.stored.design), []
        if variant is None:
            variant = recognise(MatrixDesign(matrix.T))
            turned = [f"transposed, with items and tests exchanged{self._how_to_turn()}"]
        if variant is None:
            self.json |= {"design": None, "convention": None}
            self.lines += [
                "Design: no Kautz-Singleton design matches, either way round, "
                "under any convention tried."
            ]
            return
        design = variant.design
        differences = turned + variant.layout.differences() + variant.differences(design)
        convention = "; ".join(differences) or None
        self.json |= {"design": design_to_json(design), "convention": convention}
        modulus = f", modulus {list(design.modulus)}" if design.modulus else ""
        self.lines += [f"Design: {design.describe()}", f"  points {list(design.points)}{modulus}"]
        if convention:
            self.lines += [f"  under another convention: {convention}"]

    def _how_to_turn(self) -> str:
        return "" if self.other_way is None else f" (audit it with {self.other_way})"

    def _differences(self, matrix: Bits, against: Design) -> None:
        if matrix.shape != (against.tests, against.items):
            self.json |= {"differences": None, "difference_count": None}
            self.lines += [f"It differs in size from the given design, {against.describe()}"]
            if matrix.T.shape == (against.tests, against.items):
                self.lines += [f"Transposed, it has that size{self._how_to_turn()}."]
            self.passed = False
            return
        differs = matrix != against.matrix()
        cells = (
            (t, i)
            for t in np.flatnonzero(differs.any(axis=1)).tolist()
            for i in np.flatnonzero(differs[t]).tolist()
        )
        listed = [
            (t + self.first, i + self.first, int(matrix[t, i]))
            for t, i in islice(cells, MOST_LISTED)
        ]
        count = int(np.count_nonzero(differs))
        self.json["differences"] = [{"test": t, "item": str(i), "found": v} for t, i, v in listed]
        self.json["difference_count"] = count
        self.lines += [f"Cells that differ from the given design: {count}"]
        self.lines += [f"  test {t}, item {i}: {v}, not {1 - v}" for t, i, v in listed[:MOST_SHOWN]]
        if count > MOST_SHOWN:
            self.lines += [f" {_more(count)}"]
        self.passed &= not count


def _more(count: int) -> str:
    return f" and {count - MOST_SHOWN} more" if count > MOST_SHOWN else ""
