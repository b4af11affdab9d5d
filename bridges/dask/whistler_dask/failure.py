import traceback


class Failure(Exception):
    """Becomes a `WhistlerError` with this code in the client."""

    def __init__(self, code: str, message: str, stack: str | None = None) -> None:
        super().__init__(code, message, stack)
        self.code = code
        self.message = message
        self.stack = stack

    def __str__(self) -> str:
        return self.message


def failure_data(error: BaseException) -> dict[str, str]:
    if isinstance(error, Failure):
        return {"code": error.code, "message": error.message, **({"stack": error.stack} if error.stack else {})}
    if isinstance(error, OSError):
        message = f"A connection inside the cluster failed: {error}. The scheduler must be able to reach every worker."
        return {"code": "CLUSTER_UNAVAILABLE", "message": message}
    return {
        "code": "INTERNAL",
        "message": f"Dask failed with {type(error).__name__}: {error}",
        "stack": "".join(traceback.format_exception(error)),
    }
