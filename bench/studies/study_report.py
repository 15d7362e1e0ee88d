"""Tables and plots of what the runs cost."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import median

import matplotlib  # type: ignore[import]
from matplotlib.figure import Figure  # type: ignore[import]

from study_runs import Method, Results, Run

MEASURES = {"cpu_seconds": "CPU seconds", "iterations": "Iterations"}
MARKERS = "osD^v"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    cells = [[str(cell).replace("|", "\\|") for cell in line] for line in lines]
    return "".join(f"| {' | '.join(line)} |\n" for line in cells) + "\n"


def number(value: float) -> str:
    """Two significant digits, without an exponent."""
    return f"{value:,.0f}" if value >= 10 else f"{max(value, 0.0001):.2g}"


def cost_cell(run: Run) -> str:
    if not run.complete:
        return f"only size {run.proved_size}"
    return f"{number(run.answer['cpu_seconds'])} ({run.answer['iterations']:,})"


def method_table(methods: list[Method], results: Results, heading: str, right: dict[str, int]) -> str:
    """`right` counts, by method, the samples for which `heading` is true."""
    rows = []
    for method in methods:
        runs = results[method.name].values()
        finished = sum(run.complete for run in runs)
        options = f"`{method.options}`" if method.options else "none"
        rows.append([method.name, options, f"{method.limit:g} s", f"{finished} of {len(runs)}",
                     f"{right[method.name]} of {len(runs)}"])
    return table(["Method", "Options", "CPU limit", "Finished", heading], rows)


def ratio_table(results: Results, pairs: list[tuple[str, str]]) -> str:
    """Compares two methods on each sample at the largest size that both proved."""
    rows = []
    for one, other in pairs:
        row = [f"{one} / {other}"]
        for measure in MEASURES:
            ratios = []
            for sample, run in results[one].items():
                mine, theirs = run.cost(measure), results[other][sample].cost(measure)
                size = max(mine.keys() & theirs.keys(), default=0)
                if size > 0 and mine[size] > 0 and theirs[size] > 0:
                    ratios.append(mine[size] / theirs[size])
            row.append(f"{number(median(ratios))} ({number(min(ratios))} to {number(max(ratios))})"
                       if ratios else "")
        rows.append(row)
    return table(["Ratio: median (range)", *MEASURES.values()], rows)


def plot(path: Path, results: Results, size_label: str, final_size_only: bool) -> None:
    """A dot for each sample, and a line through the medians of the sizes that every sample reached."""
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "tacit"})
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for axes, (measure, label) in zip(figure.subplots(1, 2), MEASURES.items()):
        for index, (name, runs) in enumerate(results.items()):
            costs: dict[int, list[float]] = {}
            for run in runs.values():
                for size, cost in run.cost(measure).items():
                    if cost > 0 and (not final_size_only or (run.complete and size == run.proved_size)):
                        costs.setdefault(size, []).append(cost)
            stalled = min((run.proved_size for run in runs.values() if not run.complete), default=1000)
            shift = 0.08 * (index - (len(results) - 1) / 2)
            style = {"color": f"C{index}", "marker": MARKERS[index % len(MARKERS)]}
            dots = [(size + shift, cost) for size in costs for cost in costs[size]]
            axes.plot([x for x, _ in dots], [y for _, y in dots], linestyle="", markersize=3, alpha=0.4,
                      **style)
            sizes = sorted(size for size in costs if size <= stalled)
            axes.plot([size + shift for size in sizes], [median(costs[size]) for size in sizes], label=name,
                      markersize=5, **style)
        axes.set(xlabel=size_label, ylabel=label, yscale="log")
        axes.xaxis.get_major_locator().set_params(integer=True)
        axes.grid(alpha=0.3)
    figure.axes[0].legend(fontsize="small")
    figure.savefig(path, metadata={"Date": None, "Creator": None})
