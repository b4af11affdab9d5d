"""Times calls of an installed Whistlerlib, through its documented API. whistlerlib.ts sends one on each line."""

import importlib
import json
import os
import sys
import time
from typing import Any

META = {"column_mapping": {"date_column": "date", "text_column": "text"}, "file_encoding": "utf-8"}


def rows_of(result: Any) -> list[list[Any]]:
    table = result[0] if isinstance(result, tuple) else result
    return list(table.to_numpy().tolist()) if hasattr(table, "to_numpy") else [[table]]


def measure(context: Any, call: dict[str, Any]) -> dict[str, Any]:
    start = time.perf_counter()
    dataset = context.load_csv(call["file"], META, call["partitions"])
    result = getattr(dataset, call["method"])(*call["args"])
    return {"seconds": time.perf_counter() - start, "rows": rows_of(result)}


def main(host: str, port: str) -> None:
    # What the library prints must not mix with the replies.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    context = None
    for line in sys.stdin:
        try:
            context = context or importlib.import_module("whistlerlib").Context("processes", host, int(port))
            reply = measure(context, json.loads(line))
        except Exception as error:
            # No traceback: it would quote source that is under the GPL.
            reply = {"error": f"{type(error).__name__}: {str(error).strip().splitlines()[-1:]}"}
        print(json.dumps(reply, default=str), file=replies, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
