"""Works out each result once, and finds the cycles among results that refer to each other."""

from collections.abc import Callable
from typing import Any

from ..core.errors import Problem
from .machine import Machine
from .scope import Value
from .trace import Record

# What a result is ("coupon", "rate", "accrued" or "index"), then the arguments that find it.
Key = tuple[Any, ...]

_MAX_DEPTH = 3


class _Postponed(Exception):
    """A result is needed too deep in the stack; find it first, then start again."""

    def __init__(self, key: Key, compute: Callable[..., Value]) -> None:
        self.task = (key, compute)


class Memory:
    """A chain of coupons, each from the last, may be longer than Python's stack is deep."""

    def __init__(self, machine: Machine, describe_cycle: Callable[[list[Key]], Problem]) -> None:
        self._machine = machine
        self._describe_cycle = describe_cycle
        self.results: dict[Key, tuple[Value, str | None, Record | None]] = {}
        self._pending: dict[Key, None] = {}
        self._depth = 0

    def once(self, key: Key, compute: Callable[..., Value]) -> Value:
        if key not in self.results:
            if key in self._pending:
                path = list(self._pending)
                raise self._describe_cycle([*path[path.index(key) :], key])
            if key[0] in ("rate", "index"):
                self._compute(key, compute, 0)
            elif self._depth >= _MAX_DEPTH:
                raise _Postponed(key, compute)
            elif self._depth:
                self._compute(key, compute, 1)
            else:
                self._compute_outermost(key, compute)
        value, assumption, record = self.results[key]
        machine = self._machine
        if assumption and not machine.assumption:
            machine.assumption = assumption
        if record and machine.trace:
            machine.trace.attach(record)
        return value

    def _compute_outermost(self, key: Key, compute: Callable[..., Value]) -> None:
        waiting: list[tuple[Key, Callable[..., Value]]] = []
        try:
            while True:
                try:
                    self._compute(key, compute, 1)
                except _Postponed as postponed:
                    self._pending[key] = None
                    waiting.append((key, compute))
                    key, compute = postponed.task
                    continue
                if not waiting:
                    return
                key, compute = waiting.pop()
        finally:
            for abandoned, _ in waiting:
                self._pending.pop(abandoned, None)

    def _compute(self, key: Key, compute: Callable[..., Value], depth: int) -> None:
        machine, trace = self._machine, self._machine.trace
        outer, machine.assumption = machine.assumption, None
        self._pending[key] = None
        self._depth += depth
        level = len(trace.stack) if trace else 0
        record = trace.open(key[0], key[1:]) if trace else None
        try:
            value = compute(*key[1:])
            self.results[key] = (value, machine.assumption, record)
            if record:
                record.value, record.assumption = value, machine.assumption
        finally:
            machine.assumption = outer
            self._depth -= depth
            del self._pending[key]
            if trace:
                del trace.stack[level:]
