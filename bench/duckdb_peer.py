"""Usage: python bench/duckdb_peer.py FILES SQL. Runs a query on the view `posts`, which reads the files."""

import resource
import sys

import duckdb


def main(files: str, sql: str) -> None:
    reader = "read_parquet" if ".parquet" in files else "read_ndjson" if ".jsonl" in files else "read_csv"
    literal = files.replace("'", "''")
    duckdb.execute("SET enable_progress_bar = false")
    duckdb.execute(f"CREATE VIEW posts AS FROM {reader}('{literal}')")
    sys.stdout.writelines(",".join(map(str, row)) + "\n" for row in duckdb.execute(sql).fetchall())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"peak-kb {peak // 1024 if sys.platform == 'darwin' else peak}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
