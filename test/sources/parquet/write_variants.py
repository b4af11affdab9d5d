"""Writes the posts of a JSON file as Parquet, in each of pyarrow's ways. Arguments: the JSON file, and a folder."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

SCHEMA = pa.schema(
    {
        "id": pa.int64(),
        "date": pa.timestamp("ms", "UTC"),
        "author": pa.string(),
        "text": pa.string(),
        "likes": pa.int32(),
        "score": pa.float64(),
        "verified": pa.bool_(),
        "place": pa.struct({"name": pa.string(), "rank": pa.int64()}),
        "tags": pa.list_(pa.string()),
    }
)

posts = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
table = pa.Table.from_pylist([{**post, "id": int(post["id"])} for post in posts], SCHEMA)


def with_type(name: str, kind: pa.DataType) -> pa.Table:
    return table.set_column(SCHEMA.names.index(name), name, table[name].cast(kind))


def encoded(integers: str, texts: str, **others: str) -> dict[str, object]:
    columns = {"id": integers, "date": integers, "likes": integers, "author": texts, "text": texts, "place.name": texts}
    return {"use_dictionary": False, "column_encoding": {**columns, **others}}


def write(name: str, groups: Sequence[pa.Table] = (table,), **options: object) -> None:
    options = {"data_page_size": 512, "write_batch_size": 37, "compression": "none", **options}
    with pq.ParquetWriter(Path(sys.argv[2], f"{name}.parquet"), groups[0].schema, **options) as writer:
        for group in groups:
            writer.write_table(group, row_group_size=260)


for version in (1, 2):
    pages = {"data_page_version": f"{version}.0"}
    for codec in ("none", "snappy", "gzip", "brotli", "lz4", "zstd"):
        write(f"{codec} v{version}", compression=codec, use_dictionary=["author"], **pages)
    write(f"dictionaries v{version}", **pages)
    write(f"delta lengths v{version}", **encoded("DELTA_BINARY_PACKED", "DELTA_LENGTH_BYTE_ARRAY"), **pages)
    write(f"delta prefixes v{version}", **encoded("DELTA_BINARY_PACKED", "DELTA_BYTE_ARRAY", verified="RLE"), **pages)
    write(f"split streams v{version}", **encoded("BYTE_STREAM_SPLIT", "PLAIN", score="BYTE_STREAM_SPLIT"), **pages)
    write(f"checksums v{version}", write_page_checksum=True, compression="snappy", **pages)

write("dictionary fallback", dictionary_pagesize_limit=600)
write("format 1", version="1.0")
write("int96", use_deprecated_int96_timestamps=True)
write("microseconds", [with_type("date", pa.timestamp("us", "UTC"))])
write("nanoseconds without a zone", [with_type("date", pa.timestamp("ns"))])
write("unsigned ids", [with_type("id", pa.uint64())])
write("authors as bytes", [with_type("author", pa.binary())])
write("required", [table.cast(SCHEMA.set(0, SCHEMA.field(0).with_nullable(False)))])
write("no statistics", write_statistics=False)
write("page index", write_page_index=True)
write("empty groups", [table.slice(0, 0), table.slice(0, 3), table.slice(0, 0), table.slice(3), table.slice(0, 0)])
