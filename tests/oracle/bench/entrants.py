"""A third party's plugin for the benchmark's tests. `DETZOO_TEST_LOG` names a file that lists the calls."""

import os
import time

import gmpy2
import numpy as np

import detzoo


def right(matrix, context, *, tag="", pause=0.0, above=0):
    with open(os.environ["DETZOO_TEST_LOG"], "a") as log:
        print(tag, matrix.shape[0], os.getpid(), file=log)
    if matrix.shape[0] > above:
        time.sleep(pause)
    context.stats["core_seconds"] = 0.25
    return detzoo.det(matrix, algorithm="bareiss")


def off_by_one(matrix, context):
    print("chatter")
    return right(matrix, context) + 1


def unsteady(matrix, context):
    return right(matrix, context) + context.seed % 2


def stuck(matrix, context, *, above=0):
    """Stays in C code, holding the GIL, where no signal handler and no thread can run."""
    value = right(matrix, context)
    if matrix.shape[0] > above:
        gmpy2.powmod(3, gmpy2.mpz(7) ** 10**6, gmpy2.mpz(11) ** 10**6)
    return value


def hungry(matrix, context):
    np.ones(10**7).sum()
    return right(matrix, context)


def aborts(matrix, context):
    os.kill(os.getpid(), 9)


def declines(matrix, context):
    raise detzoo.DeclinedError("not \x1b[31mtoday")


@detzoo.hookimpl
def detzoo_algorithms():
    return [
        detzoo.Algorithm(
            name=function.__name__,
            operation="det",
            domains={"integer"},
            guarantee="deterministic",
            function=function,
        )
        for function in (right, off_by_one, unsteady, stuck, hungry, aborts, declines)
    ]
