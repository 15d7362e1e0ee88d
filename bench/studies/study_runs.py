"""Runs `tacit learn` under a limit on its CPU time, which other load on the machine does not eat into."""

import json
import os
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TACIT = ROOT / "build" / "tacit"


@dataclass(frozen=True)
class Method:
    name: str
    options: str
    limit: float


@dataclass(frozen=True)
class Run:
    """One method on one sample. `answer` is what `tacit learn --json` printed."""

    answer: dict[str, Any]

    @property
    def complete(self) -> bool:
        return bool(self.answer["complete"])

    @property
    def proved_size(self) -> int:
        return int(self.answer["proved_size"])

    def cost(self, measure: str) -> dict[int, float]:
        """The `cpu_seconds` or `iterations` spent until each size was proved."""
        return {entry["size"]: entry[measure] for entry in self.answer["sizes"]}


# By method, then sample.
Results = dict[str, dict[str, Run]]


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def tacit_json(arguments: list[str], limit: float = float("inf")) -> dict[str, Any]:
    """Past the limit it presses Ctrl-C, and takes the best answer so far."""
    with subprocess.Popen([str(TACIT), *arguments, "--json"], stdout=subprocess.PIPE) as process:
        while True:
            try:
                output = process.communicate(timeout=0.05)[0]
                break
            except subprocess.TimeoutExpired:
                if cpu_seconds(process.pid) >= limit:
                    process.send_signal(signal.SIGINT)
    if process.returncode != 0:
        sys.exit(f"studies: tacit {' '.join(arguments)} ended with {process.returncode}")
    return dict(json.loads(output))


def implies(stronger: str, weaker: str) -> bool:
    return bool(tacit_json(["formula", "implies", stronger, weaker])["implies"])


class Runner:
    """Keeps each answer in a file, so that a study can be resumed or its tables drawn again."""

    def __init__(self, store: Path, resume: bool) -> None:
        self.store = store
        self.answers: dict[str, dict[str, Any]] = {}
        if resume and store.exists():
            self.answers = json.loads(store.read_text())

    def run(self, kind: str, sample: Path, size: int, method: Method) -> Run:
        arguments = ["learn", kind, str(sample), "-n", str(size), *method.options.split()]
        key = f"{' '.join(arguments)} within {method.limit:g} s"
        if key not in self.answers:
            print(key, file=sys.stderr)
            self.answers[key] = tacit_json(arguments, method.limit)
            self.store.write_text(json.dumps(self.answers))
        return Run(self.answers[key])

    def run_all(self, kind: str, sizes: dict[Path, int], methods: list[Method]) -> Results:
        results: Results = {method.name: {} for method in methods}
        for sample, size in sizes.items():
            for method in methods:
                results[method.name][sample.stem] = self.run(kind, sample, size, method)
        return results
