"""Drawing the figures, each with its data as CSV."""

import csv
import io
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

import kautz_singleton as ks
from kautz_singleton.basics.writing import atomic_write, write_text

from ..catalog.designs import example
from .comparisons import (
    GROWTH_BITS,
    GROWTH_DEFECTIVES,
    GROWTH_ERROR,
    SETTINGS,
    Row,
    Setting,
    growth_rows,
    success_rows,
)

Task = tuple[str, Callable[[], list[Row]]]

GROWTH = "tests-against-items"
# Okabe and Ito's colours, which readers with a colour deficiency can tell apart.
BLUE, ORANGE, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#555555"
PINK, YELLOW = "#CC79A7", "#E69F00"
# For each panel of the figure of growth, its lines: the key, the label, the colour and the style.
GROWTH_PANELS = {
    "Decoders that scan": [
        ("porat-rothschild", "Porat-Rothschild, error 0", PINK, "D-"),
        ("disjunct", "Kautz-Singleton, error 0", BLUE, "D:"),
        ("theorem", "Kautz-Singleton, Theorem 1", BLUE, "--"),
        ("bernoulli", "Bernoulli", GREEN, "^-"),
        ("kautz-singleton", "Kautz-Singleton, certified bound", BLUE, "o-"),
        ("proved", "Kautz-Singleton, proved bound", YELLOW, ".-"),
        ("near-constant", "near-constant", ORANGE, "s-"),
        ("mazumdar", "Mazumdar, tuned", "black", "x"),
        ("counting", "counting lower bound", GREY, "-."),
    ],
    "Decoders that need no scan": [
        ("grotesque", "GROTESQUE", YELLOW, "v-"),
        ("saffron", "SAFFRON", PINK, "s-"),
        ("recursive", "recursive, certified bound", GREEN, "^-"),
        ("prefix", "prefix, certified bound", BLUE, "o-"),
        ("counting", "counting lower bound", GREY, "-."),
    ],
}


def tasks(seed: int) -> list[Task]:
    """Return the independent pieces of work, the longest first."""
    settings = sorted(SETTINGS, key=lambda setting: -setting.items * setting.budgets[-1])
    points: list[Task] = [
        (s.name, partial(success_rows, s, b, seed)) for s in settings for b in s.budgets[::-1]
    ]
    return [(GROWTH, partial(growth_rows, bits, seed)) for bits in GROWTH_BITS] + points


def draw_all(folder: Path, results: Iterable[tuple[str, list[Row]]]) -> list[str]:
    """Write every figure and its data, and return their names."""
    rows: defaultdict[str, list[Row]] = defaultdict(list)
    for name, found in results:
        rows[name] += found
    for setting in SETTINGS:
        rows[setting.name].sort(key=lambda row: (row["tests"], row["design"], row["success"]))
        _write_rows(folder / f"{setting.name}.csv", rows[setting.name])
        _save(_success(setting, rows[setting.name]), folder / f"{setting.name}.png")
    rows[GROWTH].sort(key=lambda row: row["log2_items"])
    _write_rows(folder / f"{GROWTH}.csv", rows[GROWTH])
    _save(_growth(rows[GROWTH]), folder / f"{GROWTH}.png")
    small, pooled, recursive = ks.KautzSingleton(3, 1, 3), ks.KautzSingleton(5, 2, 3), example()
    drawn = {
        "pooling": (pooled, _pooling(pooled, {7, 20})),
        "construction": (small, _construction(small)),
        "recursive": (recursive, _recursive(recursive)),
    }
    for name, (design, figure) in drawn.items():
        with atomic_write(folder / f"{name}.csv") as stream:
            np.savetxt(stream, design.matrix(), fmt="%d", delimiter=",")
        _save(figure, folder / f"{name}.png")
    return [*(setting.name for setting in SETTINGS), GROWTH, *drawn]


def _write_rows(path: Path, rows: Sequence[Row]) -> None:
    columns = list(dict.fromkeys(key for row in rows for key in row))
    writer = csv.DictWriter(text := io.StringIO(), columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_text(path, text.getvalue())


def _save(figure: Figure, path: Path) -> None:
    with atomic_write(path) as stream:
        figure.savefig(stream, format="png", dpi=110, metadata={"Software": None})


def _chart(title: str, x: str, y: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7, 4.6), layout="constrained")
    axes = figure.subplots()
    axes.set(title=title, xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)
    return figure, axes


def _values(rows: Iterable[Row], key: str) -> np.ndarray:
    return np.array([float(row[key]) for row in rows])


def _success(setting: Setting, rows: Sequence[Row]) -> Figure:
    decoder = f"p = {float(setting.noise)}, threshold decoder" if setting.noise else "cover decoder"
    title = f"N = {setting.items}, d = {setting.defectives}, {decoder}"
    figure, axes = _chart(title, "Tests", "Exact recovery, with 95% intervals")
    for name, colour, marker in [
        ("Kautz-Singleton", BLUE, "o"),
        ("near-constant", ORANGE, "s"),
        ("Bernoulli", GREEN, "^"),
    ]:
        own = [row for row in rows if row["design"] == name]
        tests, rate, low, high = (_values(own, key) for key in ("tests", "success", "low", "high"))
        errors = np.abs([rate - low, high - rate])
        axes.errorbar(
            tests, rate, errors, color=colour, marker=marker, markersize=4, capsize=3, label=name
        )
        if "certified" in own[0]:
            axes.plot(
                tests,
                _values(own, "certified"),
                "--",
                color=colour,
                label="Kautz-Singleton, certified lower bound",
            )
    axes.set_ylim(-0.03, 1.03)
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize="small")
    return figure


def _growth(rows: Sequence[Row]) -> Figure:
    title = f"Tests for d = {GROWTH_DEFECTIVES} and an error of at most {float(GROWTH_ERROR)}"
    figure = Figure(figsize=(9, 6), layout="constrained")
    figure.suptitle(title)
    figure.supylabel("Tests", fontsize="medium")
    panels = figure.subplots(1, len(GROWTH_PANELS), sharey=True)
    for axes, (kind, lines) in zip(panels, GROWTH_PANELS.items(), strict=True):
        for key, label, colour, style in lines:
            own = [row for row in rows if key in row]
            points = _values(own, "log2_items"), _values(own, key)
            axes.plot(*points, style, color=colour, label=label, markersize=4)
        axes.set(title=kind, xlabel="log₂ N", yscale="log", xticks=range(8, 65, 8))
        axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.grid(alpha=0.3, which="both")
        below = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.12)}
        axes.legend(ncols=2, frameon=False, fontsize="small", **below)
    return figure


def _cells(axes: Axes, matrix: np.ndarray, title: str, rules: Iterable[int]) -> None:
    axes.pcolormesh(matrix, cmap="Blues", vmin=0, vmax=1.3, edgecolors="0.8", linewidth=0.5)
    height, width = matrix.shape
    axes.set(title=title, xlabel="Item", aspect="equal", ylim=(height, 0))
    axes.set_xticks(np.arange(width) + 0.5, map(str, range(width)), fontsize="small")
    axes.set_yticks(np.arange(height) + 0.5, map(str, range(height)), fontsize="small")
    for row in rules:
        axes.axhline(row, color="black")


def _pooling(design: ks.KautzSingleton, defectives: set[int]) -> Figure:
    """The idea itself, for the README."""
    figure, matrix = Figure(figsize=(7.5, 4.2), layout="constrained"), design.matrix()
    axes, positives = figure.subplots(), ks.measure(design, defectives)
    title = f"{design.tests} pooled tests find any {len(defectives)} of {design.items} items"
    _cells(axes, matrix / 2, title, range(design.q, design.tests, design.q))
    for item in defectives:
        axes.get_xticklabels()[item].set(color=ORANGE, fontweight="bold")
        for test in design.column(item):
            axes.add_patch(Rectangle((item, test), 1, 1, color=ORANGE))
    for test in positives:
        axes.text(design.items + 0.3, test + 0.5, "positive", color=ORANGE, va="center")
    found = " and ".join(map(str, sorted(ks.cover_decode(design, positives))))
    axes.set(ylabel="Test", xlabel=f"Item. Only {found} have all of their tests positive.")
    return figure


def _construction(design: ks.KautzSingleton) -> Figure:
    figure = Figure(figsize=(5.5, 4.6), layout="constrained")
    left, right = figure.subplots(1, 2)
    symbols = design.supports(range(design.items)).T % design.q
    _cells(left, 0 * symbols, "The [3, 1]₃ code", ())
    for (layer, item), symbol in np.ndenumerate(symbols):
        left.text(item + 0.5, layer + 0.5, str(symbol), ha="center", va="center", fontsize="large")
    _cells(right, design.matrix(), "Its design", range(design.q, design.tests, design.q))
    left.set_ylabel("Layer")
    right.set_ylabel("Test")
    return figure


def _recursive(design: ks.RecursiveDesign) -> Figure:
    figure, half = Figure(figsize=(7, 7), layout="constrained"), design.half
    left, right = figure.subplots(1, 2, width_ratios=[1, 3])
    _cells(left, half.matrix(), "$M^{(1)}$, for 4 items", [half.half.tests, 2 * half.half.tests])
    edges = [0, half.tests, 2 * half.tests, design.tests]
    _cells(right, design.matrix(), "The design for d = 2, N = 16", edges[1:-1])
    for name, top, bottom in zip("FL2", edges, edges[1:], strict=False):
        right.text(
            design.items + 0.4,
            (top + bottom) / 2,
            f"$M^{{({name})}}$",
            va="center",
            fontsize="large",
        )
    left.set_ylabel("Test")
    return figure
