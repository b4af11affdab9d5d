"""Turns the client's tasks into Dask's."""

from __future__ import annotations

import contextlib
import operator
import re
import uuid
from dataclasses import dataclass
from typing import Any

from dask.base import annotate, get_annotations
from distributed import Future, span

from .remote import Remote

Key = tuple[str | int, ...]
# A function and its arguments, which is the one form of task that every supported Dask accepts. Dask searches the
# arguments for keys and futures, so other values are bound to the function.
Task = tuple[Any, ...]


@dataclass(frozen=True)
class Scope:
    """Dask assigns a span to a whole group of tasks, so each span needs its own token in its tasks' keys."""

    token: str
    annotations: dict[str, Any]

    def key(self, name: str, *index: int) -> Key:
        # The dashboard shows a name up to its first word that is not all letters.
        words = re.findall(r"[^\W\d_]+", name) or ["task"]
        return ("-".join([*words, self.token]), *index)


class Graph:
    def __init__(self, remote: Remote) -> None:
        self._remote = remote
        self._scopes: dict[tuple[str, ...], Scope] = {}

    def submit(
        self, name: str, spans: list[str], job: dict[str, Any], held: list[Future[Any]]
    ) -> tuple[Future[Any], list[Future[Any]]]:
        """Returns a future for the task and one for each output, so that outputs are moved and freed separately."""
        scope = self._scope(tuple(spans))
        key = scope.key(name, job["id"])
        tasks: dict[Key, Task] = {key: (self._remote.task_function("run", {**job, "key": key}), *held)}
        if job["outputs"] > 1:
            for index in range(job["outputs"]):
                tasks[scope.key("split-outputs", job["id"], index)] = (operator.itemgetter(index), key)
        whole, *parts = self._start(tasks, scope)
        return whole, [whole] if job["outputs"] == 1 else parts

    def stretch(self, request: int, output: Future[Any], first: int, size: int) -> Future[Any]:
        scope = self._scope(())
        function = self._remote.task_function("stretch", first, size)
        return self._start({scope.key("fetch-result", request): (function, output)}, scope)[0]

    def _start(self, graph: dict[Key, Task], scope: Scope) -> list[Future[Any]]:
        with annotate(**scope.annotations):
            # Run tasks in the order they were submitted, because the client reads the results in that order.
            return list(self._remote.client.get(graph, list(graph), sync=False, fifo_timeout=0))

    def _scope(self, spans: tuple[str, ...]) -> Scope:
        if spans not in self._scopes:
            with contextlib.ExitStack() as stack:
                if spans:
                    stack.enter_context(annotate(**self._scope(spans[:-1]).annotations))
                    stack.enter_context(span(spans[-1].encode(errors="replace").decode()))
                self._scopes[spans] = Scope(f"0{uuid.uuid4().hex[:15]}", dict(get_annotations()))
        return self._scopes[spans]
