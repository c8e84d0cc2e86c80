"""An outside program under test: it gets a file of plain rows and prints the determinant."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import gmpy2

from detzoo import InputError
from detzoo_oracle._entries import brief, plain, text
from detzoo_oracle._problem import Problem
from detzoo_oracle._runs import ANSWERED, CRASHED, NOT_APPLICABLE, WRONG, Reply, Subject

SCRATCH_VARIABLE = "DETZOO_WORKER_FOLDER"
_NUMBER = re.compile(rb"([+-]?[0-9]+)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,6}))?")


def command_subject(command: str) -> Subject:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot split the command {command!r} into words: {error}") from None
    if not any("{}" in word for word in words[1:]):
        raise InputError(f"the command {command!r} needs a program, and {{}} where the matrix file goes")
    if shutil.which(words[0]) is None:
        raise InputError(f"cannot run {words[0]!r}: there is no such program")
    return Subject(command, "det", command=tuple(words))


def _last_line(output: bytes) -> str:
    return brief(output.strip().rpartition(b"\n")[2].decode(errors="replace"), 200)


def run_command(words: tuple[str, ...], problem: Problem) -> Reply:
    if not problem.rows:
        return Reply(NOT_APPLICABLE, detail="plain rows cannot hold the 0 x 0 matrix")
    path = Path(os.environ[SCRATCH_VARIABLE], "matrix.txt")
    content = "".join(" ".join(map(text, row)) + "\n" for row in problem.rows)
    path.write_text(content)
    done = subprocess.run([word.replace("{}", str(path)) for word in words], capture_output=True, check=False)
    if done.returncode:
        return Reply(CRASHED, detail=f"exit status {done.returncode}: {_last_line(done.stderr)}".rstrip(": "))
    # Some systems break a long number over lines that end in a backslash.
    last = done.stdout.replace(b"\\\n", b"").strip().rpartition(b"\n")[2].strip()
    if not (match := _NUMBER.fullmatch(last)):
        return Reply(WRONG, detail=f"it printed {_last_line(done.stdout)!r}, which is not a number")
    whole, decimals, exponent = (part.decode() for part in match.groups(b""))
    value = gmpy2.mpz(whole + decimals, 10) * gmpy2.mpq(10) ** (int(exponent or 0) - len(decimals))
    return Reply(ANSWERED, plain(value), ran=words[0])
