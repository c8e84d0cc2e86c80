"""Finds the plugins, once, and looks algorithms up by operation and name."""

from __future__ import annotations

import threading
import warnings
from importlib.metadata import EntryPoint, entry_points

import pluggy

from detzoo import _hookspecs
from detzoo._algorithm import Algorithm
from detzoo._errors import DetzooWarning, InputError


class Registry:
    """The algorithms of all plugins. A faulty plugin costs one warning and nothing else."""

    def __init__(self) -> None:
        self.manager = pluggy.PluginManager("detzoo")
        self.manager.add_hookspecs(_hookspecs)
        self.algorithms: dict[tuple[str, str], Algorithm] = {}

    def load(self, entry: EntryPoint) -> None:
        label = f"{entry.name} ({entry.value})"
        try:
            plugin = entry.load()
        except (Exception, SystemExit) as error:
            _warn(f"plugin {label} was left out: importing it raised {type(error).__name__}: {error}")
        else:
            self.add(plugin, label)

    def add(self, plugin: object, label: str) -> None:
        """Register a module or object that implements the hooks."""
        try:
            self.manager.register(plugin, label)
            hooks = self.manager.hook.detzoo_algorithms.get_hookimpls()
            offers = [hook.function() for hook in hooks if hook.plugin is plugin]
            described = [algorithm for offer in offers for algorithm in offer or ()]  # type: ignore[attr-defined]
            if not all(isinstance(algorithm, Algorithm) for algorithm in described):
                raise TypeError("detzoo_algorithms must return a list of detzoo.Algorithm")
        except Exception as error:
            _warn(f"plugin {label} was left out: {type(error).__name__}: {error}")
            return
        taken = []
        for algorithm in described:
            key = (algorithm.operation, algorithm.name)
            if key in self.algorithms:
                taken.append(f"{algorithm.name!r} for {algorithm.operation}")
            else:
                self.algorithms[key] = algorithm
        if taken:
            _warn(f"plugin {label}: left out {', '.join(taken)}, as the name is in use")

    def find(self, name: str, *operations: str) -> Algorithm:
        """The algorithm of this name for the first of the operations that has one."""
        for operation in operations:
            if isinstance(name, str) and (algorithm := self.algorithms.get((operation, name))):
                return algorithm
        known = sorted({name for operation, name in self.algorithms if operation in operations})
        hint = "; it needs the extra `peers`" if name in ("flint", "pari") else ""
        raise InputError(f"unknown algorithm {name!r} for {operations[0]}{hint}; known: {', '.join(known)}")


def _warn(message: str) -> None:
    warnings.warn(message, DetzooWarning, stacklevel=2)


def _built_in_first(entry: EntryPoint) -> tuple[bool, str]:
    return not entry.value.startswith(("detzoo_plugins.", "detzoo_oracle.")), entry.name


_lock = threading.RLock()
_registry: Registry | None = None


def registry() -> Registry:
    """The process's registry. Built-ins load first, so no other plugin can take their names."""
    global _registry
    if _registry is None:
        with _lock:
            if _registry is None:
                found = Registry()
                for entry in sorted(entry_points(group="detzoo"), key=_built_in_first):
                    found.load(entry)
                _registry = found
    return _registry
