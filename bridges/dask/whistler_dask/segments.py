"""An output is one buffer, which Dask sizes, moves and spills whole. Each segment in it follows its length."""

import zlib

LENGTH_BYTES = 4


def append_segment(output: bytearray, segment: bytearray) -> None:
    output.extend(len(segment).to_bytes(LENGTH_BYTES, "little"))
    output.extend(segment)


def segments_of(output: bytearray) -> list[memoryview]:
    segments = []
    view = memoryview(output)
    position = 0
    while position < len(view):
        start = position + LENGTH_BYTES
        position = start + int.from_bytes(view[position:start], "little")
        segments.append(view[start:position])
    return segments


def stretch_of(output: bytearray, first: int, size: int) -> tuple[bytes, bool, int]:
    """Segments from `first` on, of about `size` bytes; whether they are the last; and a mark of how all are cut."""
    lengths = [len(segment) for segment in segments_of(output)]
    start = end = sum(lengths[:first]) + first * LENGTH_BYTES
    for length in lengths[first:]:
        if end - start >= size:
            break
        end += LENGTH_BYTES + length
    return bytes(memoryview(output)[start:end]), end >= len(output), zlib.crc32(repr(lengths).encode())
