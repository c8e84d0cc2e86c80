"""Draws a report: log-log curves where a variable runs, and bars of ratios for the other rows."""

from __future__ import annotations

import io
from math import ceil
from pathlib import Path
from statistics import median
from typing import Any

from detzoo import InputError
from detzoo_oracle._bench.records import Curve, Report, Row, replace_file
from detzoo_oracle._bench.table import figure

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b3294", "#000000")
_MARKERS = "osD^vP<>X"
_AXES = {"n": "dimension n", "bits": "entry length in bits", "degree": "degree"}
_FORMATS = ("png", "svg", "pdf")


def check_plot(path: Path) -> None:
    if path.suffix[1:].lower() not in _FORMATS:
        raise InputError(f"the plot's name must end in .png, .svg or .pdf, and {path} does not")
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError("--plot needs matplotlib: pip install 'detzoo[plot]'") from None


def _time_label(seconds: float, _: Any) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:g} {unit}"


def _draw_curve(axes: Any, curve: Curve, styles: dict[str, dict[str, str]]) -> None:
    for entrant in curve.entrants:
        if not (points := curve.points(entrant)):
            continue
        exponent = curve.exponent(entrant)
        name = f"{entrant}, core" if curve.by_core(entrant) else entrant
        axes.errorbar(
            [x for x, _ in points],
            [median(times) for _, times in points],
            [[median(t) - min(t) for _, t in points], [max(t) - median(t) for _, t in points]],
            label=name if exponent is None else f"{name} (slope {exponent:.1f})",
            markersize=5,
            **styles[entrant],
        )
    for row in curve.rows:
        for timing in row.timings:
            if timing.at_least_seconds:
                place, colour = (
                    (getattr(row, curve.variable), timing.at_least_seconds),
                    styles[timing.entrant]["color"],
                )
                axes.plot(
                    *place,
                    marker="^",
                    fillstyle="none",
                    linestyle="",
                    color=colour,
                    label=f"{timing.entrant} cut off",
                )
    if floor := [
        (getattr(row, curve.variable), row.floor_seconds) for row in curve.rows if row.floor_seconds
    ]:
        axes.plot(*zip(*floor, strict=True), linestyle="--", color="grey", label="floating LU (inexact)")
    ticks = sorted({getattr(row, curve.variable) for row in curve.rows})
    axes.set(xscale="log", yscale="log", xlabel=_AXES[curve.variable], ylabel="time", title=curve.title)
    axes.set_xticks(ticks, list(map(str, ticks)))
    axes.set_xticks([], minor=True)
    axes.yaxis.set_major_formatter(_time_label)
    low, high = axes.get_ylim()
    axes.yaxis.set_minor_formatter(_time_label if high < 10 * low else "")
    axes.grid(alpha=0.25)
    axes.legend(frameon=False, fontsize="small")


def _draw_ratios(axes: Any, rows: list[Row], styles: dict[str, dict[str, str]]) -> None:
    from matplotlib.ticker import LogLocator

    baselines = list(dict.fromkeys(row.baseline for row in rows))
    labelled = set()
    for place, row in enumerate(rows):
        timings = [timing for timing in row.timings if timing.ratio]
        for k, timing in enumerate(timings):
            ratio, height = timing.ratio or 1, 0.75 / len(timings)
            label = None if timing.entrant in labelled else timing.entrant
            y = place + (k - (len(timings) - 1) / 2) * height
            axes.barh(y, ratio - 1, height, left=1, color=styles[timing.entrant]["color"], label=label)
            text = f" {'' if row.timed(row.baseline) else '> '}{figure(ratio)}"
            axes.text(max(ratio, 1), y, text, va="center", fontsize="small")
            labelled.add(timing.entrant)
    names = [
        row.title() + ("" if row.baseline == baselines[0] else f" (against {row.baseline})") for row in rows
    ]
    axes.set_yticks(range(len(rows)), names, fontsize="small")
    ratios = [timing.ratio for row in rows for timing in row.timings if timing.ratio]
    axes.set(xscale="log", xlabel=f"times faster than {baselines[0]}", ylim=(len(rows) - 0.4, -0.6))
    axes.set(
        xlim=(min(1, *ratios) / 1.3, max(1, *ratios) * 2), title=", ".join({row.operation: 0 for row in rows})
    )
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_minor_formatter("")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.legend(frameon=False, fontsize="small")


def save_plot(report: Report, path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    entrants = dict.fromkeys(timing.entrant for row in report.rows for timing in row.timings)
    styles = {
        name: {"color": _COLOURS[k % len(_COLOURS)], "marker": _MARKERS[k % len(_MARKERS)]}
        for k, name in enumerate(entrants)
    }
    curves = [curve for curve in report.curves() if any(map(curve.points, curve.entrants))]
    curves = [curve for curve in curves if curve.variable == "n"] or curves
    on_curves = {id(row) for curve in curves for row in curve.rows}
    compared = [row for row in report.rows if any(timing.ratio for timing in row.timings)]
    bars = compared if any(id(row) not in on_curves for row in compared) else []
    if not curves and not bars:
        raise InputError("there is nothing to plot: that takes two sizes, or two entrants with a time")
    columns = max(1, min(2, len(curves)))
    bar_count = sum(bool(timing.ratio) for row in bars for timing in row.timings)
    heights = [4.2 * ceil(len(curves) / columns)] * bool(curves) + [1.2 + 0.27 * bar_count] * bool(bars)
    with rc_context({"text.parse_math": False, "axes.spines.top": False, "axes.spines.right": False}):
        picture = Figure(figsize=(max(8, 6 * columns), sum(heights) + 0.3), layout="constrained")
        parts = picture.subfigures(len(heights), 1, height_ratios=heights, squeeze=False)[:, 0]
        for k, curve in enumerate(curves, 1):
            _draw_curve(parts[0].add_subplot(ceil(len(curves) / columns), columns, k), curve, styles)
        if bars:
            _draw_ratios(parts[-1].add_subplot(), bars, styles)
        machine = report.machine
        picture.supxlabel(
            f"{machine.get('processor')}, {machine.get('cores')} cores", fontsize="x-small", color="grey"
        )
        image = io.BytesIO()
        picture.savefig(image, format=path.suffix[1:].lower(), dpi=130)
    replace_file(path, image.getvalue())
