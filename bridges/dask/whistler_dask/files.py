"""Tells whether two machines have the same file under one path."""

import stat
import zlib
from pathlib import Path

SAMPLE_BYTES = 16384

Fingerprint = tuple[int, int, int]


def fingerprint(name: str) -> Fingerprint | None:
    """The size, the modification time and a checksum of the start, middle and end; nothing if it cannot be read."""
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
