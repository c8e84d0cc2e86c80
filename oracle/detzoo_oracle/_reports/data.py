"""The report for programs: JSON, and JUnit XML."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import Any
from xml.etree import ElementTree

from detzoo_oracle._reports.grid import by_algorithm, failure_lines, printable
from detzoo_oracle._results import Report
from detzoo_oracle._runs import AGREES, CRASHED, DISPUTED, TIMED_OUT, WRONG

JSON_VERSION = 1
_JUNIT_TAGS = {WRONG: "failure", DISPUTED: "failure", CRASHED: "error", TIMED_OUT: "error"}


def as_json(report: Report) -> str:
    head = {"version": JSON_VERSION, "passed": report.passed, "counts": report.counts}
    return json.dumps(head | asdict(report), indent=1) + "\n"


def _child(parent: ElementTree.Element, tag: str, **attributes: Any) -> ElementTree.Element:
    return ElementTree.SubElement(
        parent, tag, {key: printable(str(value)) for key, value in attributes.items()}
    )


def _count(group: ElementTree.Element) -> None:
    for name, tag in {
        "tests": "testcase",
        "failures": "failure",
        "errors": "error",
        "skipped": "skipped",
    }.items():
        group.set(name, str(len(group.findall(f".//{tag}"))))


def as_junit(report: Report) -> str:
    root = ElementTree.Element("testsuites", name="detzoo verify", time=f"{report.seconds:.3f}")
    shrunk = {(f.operation, f.algorithm, f.case): "\n".join(failure_lines(f)) for f in report.failures}
    for (operation, algorithm), cells in by_algorithm(report).items():
        name = f"{operation}.{algorithm}"
        suite = _child(root, "testsuite", name=name, time=f"{sum(cell.seconds for cell in cells):.3f}")
        for cell in cells:
            case = _child(suite, "testcase", classname=name, name=cell.case, time=f"{cell.seconds:.4f}")
            if cell.outcome != AGREES:
                tag, message = _JUNIT_TAGS.get(cell.outcome, "skipped"), f"{cell.outcome}: {cell.detail}"
                note = _child(case, tag, message=message, type=cell.outcome)
                note.text = shrunk.get((operation, algorithm, cell.case), printable(cell.repeat))
    if report.problems:
        suite = _child(root, "testsuite", name="run")
        for problem in report.problems:
            _child(_child(suite, "testcase", classname="run", name=problem), "failure", message=problem)
    for group in (root, *root):
        _count(group)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"
