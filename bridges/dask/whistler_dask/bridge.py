"""Holds the `distributed.Client`, and answers the requests of src/executors/dask/client/dask-executor.ts."""

import asyncio
import contextlib
import json
import shutil
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine
from pathlib import Path
from typing import Any

import dask.config
from distributed import Client
from distributed.system import MEMORY_LIMIT

from .channel import Channel, Message
from .chunks import Spool
from .connection import check_versions, connect
from .failure import Failure, failure_data
from .files import fingerprints, is_same_file
from .jobs import Jobs
from .memory import node_bytes
from .remote import Remote
from .waiting import TICK_SECONDS, Result, within
from .workers import current_workers, first_workers, has_manager

# During a run the wait is longer, because giving up loses work and Dask's nanny needs time to restart a worker.
MIN_PATIENCE_SECONDS = 30
CLOSE_SECONDS = 12


class Bridge:
    def __init__(self, client: Client, channel: Channel, settings: Message, timeout: float) -> None:
        self._client = client
        self._channel = channel
        assert client.scheduler
        self._address = client.scheduler.address
        self._timeout = timeout
        self._patience = max(self._timeout, MIN_PATIENCE_SECONDS)
        self._remote = Remote(client)
        self._spool = Spool(settings["spool"], self._remote)
        self._jobs = Jobs(self._remote, channel, self._spool)
        self._requests: dict[int, asyncio.Task[None]] = {}
        self._background: set[asyncio.Task[None]] = set()

    async def start(self, bundle: str) -> None:
        if not await self._client.nthreads():
            await self._from_workers(check_versions(self._client))
            await self._wait_for_workers()
        self._client.subscribe_topic(self._remote.name, self._hear)
        await self._from_workers(check_versions(self._client))
        # The bundle may have to cross a slow network, and reach many workers.
        await self._from_workers(self._remote.install(Path(bundle)), 10 * self._patience)

    async def close(self) -> None:
        for request in self._requests.values():
            request.cancel()
        await self._remote.uninstall()
        await self._client.close()

    def handle(self, message: Message) -> None:
        # Every message gets an asyncio task, even a quick one, so that all are started in the order they arrived.
        task = self._spawn(self._answer(message) if "id" in message else self._obey(message))
        if "id" in message:
            self._requests[message["id"]] = task

    async def watch(self) -> None:
        """Raises when the workers or the scheduler are gone. Dask itself would wait for them for ever."""
        stream = self._client.scheduler_comm
        # Counted in ticks and not by the clock, which also runs while this process is suspended.
        seconds_without_workers = 0.0
        counting = self._spawn(asyncio.sleep(0))
        has_answered = True

        async def count_workers() -> None:
            nonlocal seconds_without_workers, has_answered
            has_answered = False
            if await self._client.nthreads():
                seconds_without_workers = 0
            has_answered = True
            await asyncio.sleep(1)

        while self._client.scheduler_comm is stream and self._client.status == "running":
            if not self._requests:
                seconds_without_workers = 0
            elif seconds_without_workers > self._patience:
                if has_answered:
                    raise self._no_workers(self._patience)
                break
            elif counting.done():
                counting = self._spawn(count_workers())
            await asyncio.sleep(TICK_SECONDS)
            seconds_without_workers += TICK_SECONDS
        raise self._lost_scheduler()

    async def _answer(self, request: Message) -> None:
        payload: bytes | bytearray = b""
        try:
            if request["op"] == "fetch":
                value, payload = await self._jobs.fetch(request)
            else:
                handlers: dict[str, Callable[[Message], Awaitable[Any]]] = {
                    "run": self._jobs.run,
                    "capacity": self._capacity,
                    "canRead": self._can_read,
                    "canReach": self._can_reach,
                }
                value = await handlers[request["op"]](request)
            reply: Message = {"value": value}
        except asyncio.CancelledError:
            reply = {"error": {"code": "ABORTED", "message": "The run was cancelled."}}
        except Exception as error:
            reply = {"error": failure_data(error)}
        del self._requests[request["id"]]
        if "error" in reply and self._client.status != "running":
            reply = {"error": failure_data(self._lost_scheduler())}
        self._channel.send({"id": request["id"], **reply}, payload)

    async def _obey(self, order: Message) -> None:
        if order["op"] == "release":
            self._jobs.release(order["held"])
        elif request := self._requests.get(order["request"]):
            request.cancel()

    async def _capacity(self, _request: Message) -> Message:
        workers = await current_workers(self._client) or await self._wait_for_workers()
        return {
            "threads": sum(worker["nthreads"] for worker in workers),
            "memory": min(node_bytes(worker["memory_limit"] or MEMORY_LIMIT, worker["nthreads"]) for worker in workers),
            "dashboardUrl": self._dashboard_url(),
        }

    async def _can_read(self, request: Message) -> list[Message]:
        if not await self._client.nthreads():
            await self._wait_for_workers()
        ours = await asyncio.to_thread(fingerprints, request["paths"])
        theirs = await self._from_workers(self._remote.call("fingerprints", request["paths"]))
        return [
            {
                "isShared": bool(theirs) and all(found[index] for found in theirs.values()),
                "differing": [
                    address for address, found in theirs.items() if found[index] and not is_same_file(own, found[index])
                ],
            }
            for index, own in enumerate(ours)
        ]

    async def _can_reach(self, request: Message) -> bool:
        if not await self._client.nthreads():
            await self._wait_for_workers()
        theirs = await self._from_workers(self._remote.call("can_connect", request["host"], request["port"]))
        return bool(theirs) and all(theirs.values())

    async def _wait_for_workers(self) -> list[Message]:
        try:
            return await within(self._timeout, first_workers(self._client))
        except asyncio.TimeoutError as error:
            raise self._no_workers(self._timeout) from error

    async def _from_workers(self, answer: Awaitable[Result], seconds: float | None = None) -> Result:
        """Waits for something that needs an answer from every worker, which a frozen worker never gives."""
        try:
            return await within(seconds or self._patience, answer)
        except asyncio.TimeoutError as error:
            message = f"A worker of the cluster at {self._address} does not answer. Restart it, or remove it."
            raise Failure("CLUSTER_UNAVAILABLE", message) from error

    def _dashboard_url(self) -> str | None:
        with contextlib.suppress(KeyError):
            return str(self._client.dashboard_link)
        return None

    def _hear(self, record: tuple[float, str]) -> None:
        event = json.loads(record[1])
        if "chunk" in event:
            self._spawn(self._spool.deliver(event["chunk"], event["ticket"], event["worker"]))
        else:
            self._jobs.hear(event)

    def _spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work)
        self._background.add(task)
        task.add_done_callback(self._background.discard)
        return task

    def _no_workers(self, seconds: float) -> Failure:
        return Failure(
            "CLUSTER_UNAVAILABLE",
            f"The Dask cluster at {self._address} has had no workers for {seconds:g} s. Start some with "
            f"`dask worker {self._address}`, or wait longer with clusterTimeout (--cluster-timeout).",
        )

    def _lost_scheduler(self) -> Failure:
        message = f"The connection to the Dask scheduler at {self._address} was lost. Run again once it is back."
        return Failure("CLUSTER_UNAVAILABLE", message)


async def first_of(*work: Coroutine[Any, Any, None]) -> None:
    done, pending = await asyncio.wait(map(asyncio.create_task, work), return_when=asyncio.FIRST_COMPLETED)
    for task in pending:
        task.cancel()
    done.pop().result()


async def serve(channel: Channel, settings: Message) -> None:
    # Dask sends the caller's source lines with every task. They would only show this bridge, so they are turned off.
    dask.config.set({"distributed.diagnostics.computations.nframes": 0})
    bridge: Bridge | None = None

    async def work() -> None:
        nonlocal bridge
        client = await connect(settings)
        timeout = settings["managedTimeout" if await has_manager(client) else "timeout"]
        starting = Bridge(client, channel, settings, timeout)
        await starting.start(settings["bundle"])
        bridge = starting
        channel.send({"ready": None})
        await bridge.watch()

    async def listen(messages: AsyncIterator[Message]) -> None:
        async for message in messages:
            assert bridge, "The client waits until the bridge is ready."
            bridge.handle(message)

    try:
        await first_of(work(), listen(channel.messages()))
    finally:
        shutil.rmtree(settings["spool"], ignore_errors=True)
    if bridge:
        await asyncio.wait_for(bridge.close(), CLOSE_SECONDS)
