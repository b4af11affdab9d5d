"""The client's handle on its sessions on the workers."""

import asyncio
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cloudpickle
from distributed import Client, Scheduler, Worker, get_worker
from distributed.protocol.serialize import to_serialize

from . import deliveries, failure, files, memory, node_pool, node_process, plugins, segments, session
from .plugins import Bundle, Janitor
from .session import Session

for module in (deliveries, failure, files, memory, node_pool, node_process, plugins, segments, session):
    cloudpickle.register_pickle_by_value(module)


class Remote:
    """It sends nested functions, because those are pickled by value and carry only the variables that they use."""

    def __init__(self, client: Client) -> None:
        self.client = client
        self.name = f"whistler-session-{uuid.uuid4().hex}"

    async def install(self, folder: Path) -> None:
        bundle = Bundle(folder)
        bundle_name = bundle.name

        def has_bundle(dask_scheduler: Scheduler) -> bool:
            return bundle_name in dask_scheduler.worker_plugins

        await self.client.register_plugin(Janitor(self.client.id, self.name))
        if not await self.client.run_on_scheduler(has_bundle):
            await self.client.register_plugin(bundle)
        await self.client.register_plugin(Session(self.name, bundle_name))
        await self.call("check")

    async def uninstall(self) -> None:
        await self.client.unregister_worker_plugin(self.name)

    def task_function(self, method: str, *bound: Any) -> Callable[..., Any]:
        """Dask logs a failed task's arguments, even those of a `partial`. `bound` may hold credentials."""
        name = self.name

        def whistler(*arguments: Any) -> Any:
            return getattr(get_worker().plugins[name], method)(*bound, *arguments)

        return whistler

    async def call(self, method: str, *arguments: Any) -> dict[str, Any]:
        """Calls the sessions outside the graph. A worker that has just been lost gives no answer."""
        name = self.name

        async def whistler(*arguments: Any, dask_worker: Worker) -> Any:
            return await asyncio.to_thread(getattr(dask_worker.plugins[name], method), *arguments)

        answers = await self.client.run(whistler, *arguments, on_error="return")
        for answer in answers.values():
            if isinstance(answer, failure.Failure):
                raise answer
        return {address: answer for address, answer in answers.items() if not isinstance(answer, Exception)}

    async def deliver(self, worker: str, ticket: str, position: int, part: bytes, problem: str | None = None) -> bool:
        """Sends a part of a chunk through the scheduler, as a client may not reach workers. `call` would copy it."""
        message = {"op": self.name, "ticket": ticket, "position": position, "part": to_serialize(part)}
        assert self.client.scheduler
        broadcast = self.client.scheduler.broadcast
        return bool(await broadcast(msg={**message, "problem": problem}, workers=[worker], on_error="ignore"))
