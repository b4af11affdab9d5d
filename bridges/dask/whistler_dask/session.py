"""The worker's side of one client. It is pickled by value, so a worker needs none of this package."""

import asyncio
import base64
import json
import math
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dask.utils import format_bytes
from distributed import Reschedule, Worker, WorkerPlugin
from distributed.metrics import context_meter
from distributed.system import MEMORY_LIMIT

from .deliveries import Deliveries
from .failure import Failure
from .files import Fingerprint, can_connect, fingerprints
from .memory import node_bytes, watch_memory
from .node_pool import Lane, NodePool
from .node_process import POLL_SECONDS, NodeEnded, NodeProcess, find_node
from .segments import segments_of, stretch_of

ATTEMPTS = 3
PROGRESS_SECONDS = 0.2
BUNDLE_WAIT_SECONDS = 30


class Session(WorkerPlugin):
    """Its name is also the topic of the events that it sends to the client."""

    def __init__(self, name: str, bundle: str) -> None:
        self.name = name
        self._bundle = bundle

    def setup(self, worker: Worker) -> None:
        self._worker = worker
        self._memory_limit = worker.memory_manager.memory_limit or MEMORY_LIMIT
        self._node: list[str] | None = None
        self._pool = NodePool(self._start_node)
        self._deliveries = Deliveries()
        self._closed = threading.Event()
        worker.handlers[self.name] = self._deliveries.receive
        self._watching = asyncio.create_task(watch_memory(worker, self._pool, self._memory_limit, self._closed))

    async def teardown(self, worker: Worker) -> None:
        del worker.handlers[self.name]
        self._closed.set()
        await asyncio.to_thread(self._pool.close)

    def check(self) -> list[str]:
        self._node = self._node or find_node(self._worker.address)
        return self._node

    def fingerprints(self, paths: list[str]) -> list[Fingerprint | None]:
        return fingerprints(paths)

    def can_connect(self, host: str, port: int) -> bool:
        return can_connect(host, port)

    def stretch(self, first: int, size: int, output: bytearray) -> tuple[bytes, bool, int]:
        return stretch_of(output, first, size)

    def run(self, job: dict[str, Any], *held: bytearray) -> bytearray | list[bytearray]:
        """The body of a Dask task. It sends its report as an event, which saves the client a fetch."""

        def tell(**event: Any) -> None:
            self._tell({"job": job["id"], **event})

        def is_cancelled() -> bool:
            # Dask cannot stop a thread, so it only marks the task.
            task = self._worker.state.tasks.get(job["key"])
            return task is None or task.state == "cancelled" or self._closed.is_set()

        tell(running=True)
        try:
            unread = iter(held)
            inputs = [
                [self._bytes_of(chunk, is_cancelled)] if chunk else segments_of(next(unread)) for chunk in job["inputs"]
            ]
            with self._pool.lane() as lane:
                reply, outputs = self._attempt(lane, job, inputs, tell, is_cancelled)
        except BaseException:
            tell(running=False)
            raise
        for label, value, unit in reply.get("digests", []):
            context_meter.digest_metric(label.encode(errors="replace").decode(), float(value), unit)
        if "result" in reply:
            sizes = [sum(map(len, segments_of(output))) for output in outputs]
            worker = f"worker {self._worker.name}, thread {lane.number}"
            tell(running=False, outcome={"result": reply["result"], "sizes": sizes, "worker": worker})
        else:
            tell(running=False)
        if "error" in reply:
            raise Failure(**reply["error"])
        return outputs[0] if len(outputs) == 1 else outputs

    def _tell(self, event: dict[str, Any]) -> None:
        # Events are sent as JSON, because Dask's own encoding refuses huge numbers and halves of surrogate pairs.
        self._worker.log_event(self.name, json.dumps(event))

    def _attempt(
        self,
        lane: Lane,
        job: dict[str, Any],
        inputs: list[list[memoryview]],
        tell: Callable[..., None],
        is_cancelled: Callable[[], bool],
    ) -> tuple[dict[str, Any], list[bytearray]]:
        """Runs the task, and retries it if Node dies. Dask's own retries would also repeat errors that must recur."""
        address = self._worker.address
        memory = node_bytes(self._memory_limit, self._worker.state.nthreads)
        request = {"task": job["task"], "memory": memory, "worker": address}
        last_progress = -math.inf

        def on_progress(progress: Any) -> None:
            nonlocal last_progress
            if time.monotonic() - last_progress >= PROGRESS_SECONDS:
                last_progress = time.monotonic()
                tell(progress=progress)

        for _ in range(ATTEMPTS):
            if is_cancelled():
                break
            process = self._pool.process_of(lane)
            outputs = [bytearray() for _ in range(job["outputs"])]
            try:
                reply = process.run(request, inputs, outputs, on_progress, is_cancelled)
            except NodeEnded as ending:
                cause = f"ended {ATTEMPTS} times in the middle of a task, last with {ending}. Its log may say why."
                if process.exceeded_memory:
                    cause = f"went past the memory limit of {format_bytes(self._memory_limit)}."
                    break
            else:
                if not process.was_cancelled:
                    return reply, outputs
                raise Reschedule
        # Dask may want a cancelled task again, and then it must not count as failed.
        if is_cancelled():
            raise Reschedule
        remedy = "If it lacks memory, start the worker with a higher --memory-limit or fewer threads."
        raise Failure("WORKER_CRASHED", f"Node on the worker {address} {cause} {remedy}")

    def _bytes_of(self, chunk: dict[str, Any], is_cancelled: Callable[[], bool]) -> memoryview:
        """Small chunks come with the task. Larger ones would fill the scheduler, so they are asked of the client."""
        if "base64" in chunk:
            return memoryview(base64.b64decode(chunk["base64"]))

        def ask(ticket: str) -> None:
            self._tell({"chunk": chunk["name"], "ticket": ticket, "worker": self._worker.address})

        return self._deliveries.wait_for(chunk["size"], ask, is_cancelled)

    def _start_node(self) -> NodeProcess:
        # Another client may be sending the same bundle just now.
        deadline = time.monotonic() + BUNDLE_WAIT_SECONDS
        while not getattr(self._worker.plugins.get(self._bundle), "is_stored", False):
            if time.monotonic() > deadline:
                message = f"The worker {self._worker.address} could not store whistler's files. Its log says why."
                raise Failure("CLUSTER_UNAVAILABLE", message)
            time.sleep(POLL_SECONDS)
        entry = Path(self._worker.local_directory, self._bundle, "dask.mjs")
        return NodeProcess(self.check(), entry, self._memory_limit // self._worker.state.nthreads)
