"""Repeats the three studies of Roy et al., and writes a table and a plot for each."""

import argparse
import csv
import json
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from study_report import cost_cell, method_table, number, plot, ratio_table, table
from study_runs import ROOT, Method, Results, Runner, implies

RULE_SET_SIZE = 5


@dataclass(frozen=True)
class Study:
    folder: Path
    plot_path: Path
    runner: Runner
    size: int
    limit: float
    baseline_limit: float

    def index(self) -> dict[str, dict[str, str]]:
        """The rows of index.tsv, by the sample's name."""
        with open(self.folder / "index.tsv", encoding="utf-8-sig", newline="") as file:
            return {Path(row["file"]).stem: row for row in csv.DictReader(file, delimiter="\t")}


def same_language(one: dict[str, Any], other: dict[str, Any]) -> bool:
    pairs = [(one["initial"], other["initial"])]
    for mine, theirs in pairs:
        if (mine in one["accepting"]) != (theirs in other["accepting"]):
            return False
        for letter, name in enumerate(one["alphabet"]):
            pair = (one["delta"][mine][letter], other["delta"][theirs][other["alphabet"].index(name)])
            if pair not in pairs:
                pairs.append(pair)
    return True


def automata_study(study: Study) -> str:
    index = study.index()
    truths = {name: json.loads((study.folder / row["true_dfa"]).read_text()) for name, row in index.items()}
    methods = [Method("default", "", study.limit)] + [
        Method(name, f"--algorithm {name} --heuristics paper", study.baseline_limit)
        for name in ("symbolic", "semi-symbolic", "counterexample")]
    sizes = {study.folder / row["file"]: int(row["states"]) for row in index.values()}
    results = study.runner.run_all("dfa", sizes, methods)
    plot(study.plot_path, results, "States of the true automaton", final_size_only=True)
    right = {method: sum(same_language(run.answer["dfa"], truths[name]) for name, run in runs.items())
             for method, runs in results.items()}
    rows = [[name, truth["states"], len(truth["alphabet"]),
             *(cost_cell(runs[name]) for runs in results.values())] for name, truth in truths.items()]
    return (method_table(methods, results, "Found the true automaton", right)
            + ratio_table(results, [("symbolic", "counterexample"), ("semi-symbolic", "symbolic")])
            + "CPU seconds (iterations) to prove the true size:\n\n"
            + table(["Sample", "States", "Letters", *results], rows))


def run_formula_methods(study: Study, semi_symbolic_limit: float) -> tuple[list[Method], Results]:
    methods = [Method("enumerate", "--threads 1", study.limit),
               Method("semi-symbolic", "--algorithm semi-symbolic --horizon 8", semi_symbolic_limit),
               Method("exact semi-symbolic", "--algorithm semi-symbolic", study.baseline_limit),
               Method("counterexample", "--algorithm counterexample", study.baseline_limit),
               Method("symbolic", "--algorithm symbolic --horizon 8", study.baseline_limit)]
    sizes = {study.folder / row["file"]: study.size for row in study.index().values()}
    results = study.runner.run_all("ltl", sizes, methods)
    plot(study.plot_path, results, "Size proved", final_size_only=False)
    return methods, results


def formula_costs(study: Study, results: Results) -> str:
    """At the bound and one below it, since the baselines seldom reach the bound within their limit."""
    baselines = [(name, "semi-symbolic") for name in results if name not in ("enumerate", "semi-symbolic")]
    text = ratio_table(results, [("semi-symbolic", "enumerate"), *baselines])
    rows = []
    for name in study.index():
        for size in (study.size - 1, study.size):
            costs = [(runs[name].cost("cpu_seconds"), runs[name].cost("iterations"))
                     for runs in results.values()]
            rows.append([name, size, *(f"{number(seconds[size])} ({iterations[size]:,})" if size in seconds
                                       else "over limit" for seconds, iterations in costs)])
    return text + "CPU seconds (iterations) to prove a size:\n\n" + table(["Sample", "Size", *results], rows)


def patterns_study(study: Study) -> str:
    truths = {name: row["ground_truth"] for name, row in study.index().items()}
    methods, results = run_formula_methods(study, study.limit)
    right = {method: {name: implies(run.answer["formula"], truths[name]) for name, run in runs.items()}
             for method, runs in results.items()}
    shown = ("enumerate", "semi-symbolic")
    answers = [[name, *(f"`{results[method][name].answer['formula']}`{' ✓' if right[method][name] else ''}"
                        for method in shown)] for name in truths]
    counts = {method: sum(verdicts.values()) for method, verdicts in right.items()}
    return (method_table(methods, results, "Implies the ground truth", counts)
            + formula_costs(study, results)
            + "The answers, with ✓ for one that implies the ground truth:\n\n"
            + table(["Sample", *shown], answers))


def uav_study(study: Study) -> str:
    index = study.index()
    laws = (study.folder / "laws.txt").read_text().splitlines()
    methods, results = run_formula_methods(study, study.baseline_limit)
    right = {method: sum(any(implies(run.answer["formula"], law) for law in laws) for run in runs.values())
             for method, runs in results.items()}
    rows = []
    for name, row in index.items():
        every = study.runner.run("ltl", study.folder / row["file"], RULE_SET_SIZE,
                                 Method("all", "--all --threads 1", study.limit)).answer
        rule_set = " & ".join(f"({rule})" for rule in every["cover"]) or "true"
        implied = sum(implies(rule_set, law) for law in laws)
        rows.append([name, row["words"], len(every["formulas"]), len(every["cover"]),
                     number(every["cpu_seconds"]), f"{implied} of {len(laws)}", f"`{every['formula']}`"])
    return (f"The rule sets of `--all -n {RULE_SET_SIZE}`:\n\n"
            + table(["Cluster", "Words", "Minimal formulas", "Short subset", "CPU seconds", "Laws implied",
                     "Tightest formula"], rows)
            + "One formula for each cluster:\n\n"
            + method_table(methods, results, "Implies a law", right) + formula_costs(study, results))


STUDIES = {"dfa": automata_study, "ltl": patterns_study, "uav": uav_study}


def publish(name: str, text: str, plot_path: Path) -> None:
    page = ROOT / "docs" / "studies.md"
    shutil.copy(plot_path, page.with_name(f"studies-{name}.svg"))
    start, end = f"<!-- {name} tables -->\n", f"<!-- end of {name} tables -->"
    between_markers = re.compile(f"{start}.*{end}", re.DOTALL)
    page.write_text(between_markers.sub(lambda _: f"{start}\n{text}{end}", page.read_text()))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/studies", description=__doc__)
    add = parser.add_argument
    add("--study", action="append", choices=list(STUDIES), help="only this one; may be repeated")
    add("--workloads", type=Path, metavar="DIR", help="read DIR/dfa, DIR/ltl and DIR/uav where they exist")
    add("--seed", type=int, default=1, help="for generated workloads (default: 1)")
    add("--size", type=int, default=7, help="the bound on formulas (default: 7)")
    add("--limit", type=float, default=60, metavar="SECONDS", help="CPU time for a run (default: 60)")
    add("--baseline-limit", type=float, default=5, metavar="SECONDS", help="for a baseline (default: 5)")
    add("--out", type=Path, default=ROOT / "build" / "studies", metavar="DIR", help="default: build/studies")
    add("--resume", action="store_true", help="keep the runs that the output folder already has")
    add("--publish", action="store_true", help="also put the tables and plots in docs/studies.md")
    arguments = parser.parse_args()
    if arguments.workloads and not any((arguments.workloads / name).is_dir() for name in STUDIES):
        parser.error(f"{arguments.workloads} has no folder dfa, ltl or uav")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    generated = arguments.out / f"workloads-{arguments.seed}"
    subprocess.run([ROOT / "build" / "bench" / "study_workloads", generated, str(arguments.seed)], check=True)
    runner = Runner(arguments.out / "runs.json", arguments.resume)
    for name in arguments.study or STUDIES:
        given = arguments.workloads and (arguments.workloads / name).is_dir()
        study = Study((arguments.workloads if given else generated) / name, arguments.out / f"{name}.svg",
                      runner, arguments.size, arguments.limit, arguments.baseline_limit)
        text = STUDIES[name](study)
        (arguments.out / f"{name}.md").write_text(text)
        print(f"## {name}\n\n{text}", end="")
        if arguments.publish:
            publish(name, text, study.plot_path)


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"studies: {error}")
    except KeyboardInterrupt:
        sys.exit("studies: interrupted; --resume goes on from here")
