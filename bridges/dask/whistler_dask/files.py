"""Tells whether a worker can read an input: the client's file under the same path, or a file on a server."""

import socket
import stat
import zlib
from pathlib import Path

SAMPLE_BYTES = 16384
SECOND_NS = 10**9
CONNECT_SECONDS = 5

Fingerprint = tuple[int, int, int]


def fingerprint(name: str) -> Fingerprint | None:
    """Returns the size, the modification time and a checksum of three samples, or None for an unreadable file."""
    path = Path(name)
    try:
        status = path.stat()
        if not path.is_absolute() or not stat.S_ISREG(status.st_mode):
            return None
        checksum = 0
        with path.open("rb") as file:
            for position in (0, status.st_size // 2, max(status.st_size - SAMPLE_BYTES, 0)):
                file.seek(position)
                checksum = zlib.crc32(file.read(SAMPLE_BYTES), checksum)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns, checksum


def fingerprints(paths: list[str]) -> list[Fingerprint | None]:
    return [fingerprint(path) for path in paths]


def can_connect(host: str, port: int) -> bool:
    """Whether this machine has a route to a server. The nodes of many clusters have none to the internet."""
    try:
        with socket.create_connection((host, port), CONNECT_SECONDS):
            return True
    except OSError:
        return False


def is_same_file(ours: Fingerprint | None, theirs: Fingerprint) -> bool:
    """Tools such as scp and tar keep only the whole seconds of a time. The worker's file-times.ts has the same rule."""
    if ours is None:
        return False
    (our_size, our_time, our_checksum), (their_size, their_time, their_checksum) = ours, theirs
    is_rounded = our_time % SECOND_NS == 0 or their_time % SECOND_NS == 0
    is_same_time = our_time == their_time or (is_rounded and abs(our_time - their_time) < SECOND_NS)
    return is_same_time and (our_size, our_checksum) == (their_size, their_checksum)
