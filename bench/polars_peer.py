"""Usage: python bench/polars_peer.py FILES TASK [OUTPUT]. Lazy, streaming queries with DuckDB's patterns."""

import resource
import sys

import polars as pl

TEXT = pl.col("text")
HASHTAG = r"#[\pL\pM\pN_]+"
HASHTAGS = TEXT.str.extract_all(HASHTAG)
WORDS = TEXT.str.to_lowercase().str.replace_all(r"(https?://|[#@])\S+", " ").str.extract_all(r"\pL+")


def top(rows: pl.LazyFrame) -> pl.LazyFrame:
    return rows.drop_nulls().group_by(pl.all()).len().top_k(20, by="len")


def histogram(posts: pl.LazyFrame, tokens: pl.Expr) -> pl.LazyFrame:
    return top(posts.select(token=tokens).explode("token").select(pl.col("token").str.to_lowercase()))


def coonet(posts: pl.LazyFrame) -> pl.LazyFrame:
    tags = pl.col("tags")
    return (
        posts.select(tags=HASHTAGS)
        .filter(tags.list.len() > 1)
        .select(tags.list.eval(pl.element().str.to_lowercase()).list.unique())
        .select(source=tags, target=tags)
        .explode("source")
        .explode("target")
        .filter(pl.col("source") < pl.col("target"))
        .group_by("source", "target")
        .len()
        .sort("source", "target")
    )


def bigrams(posts: pl.LazyFrame, split: pl.Expr) -> pl.LazyFrame:
    words = pl.col("words")
    pairs = (
        posts.select(words=split)
        .filter(words.list.len() > 1)
        .select(first=words.list.head(words.list.len() - 1), second=words.list.slice(1))
        .explode("first", "second")
    )
    return top(pairs)


def scan(files: str) -> pl.LazyFrame:
    if ".parquet" in files:
        return pl.scan_parquet(files)
    return pl.scan_ndjson(files) if ".jsonl" in files else pl.scan_csv(files, infer_schema=False)


def query(posts: pl.LazyFrame, task: str) -> pl.LazyFrame:
    queries = {
        "hashtags": histogram(posts, HASHTAGS),
        "nested-hashtags": histogram(posts, pl.col("record").struct.field("text").str.extract_all(HASHTAG)),
        "mentions": histogram(posts, TEXT.str.extract_all(r"@[A-Za-z0-9_]+")),
        "coonet": coonet(posts),
        "bigrams": bigrams(posts, WORDS),
        "spaced-bigrams": bigrams(posts, TEXT.str.split(" ")),
    }
    return queries[task]


def main(files: str, task: str, output: str = "") -> None:
    if task == "convert":
        # Dates are parsed, as they are by us and by DuckDB.
        posts = pl.scan_csv(files, try_parse_dates=True)
        sinks = {"parquet": posts.sink_parquet, "jsonl": posts.sink_ndjson, "csv": posts.sink_csv}
        extension = output.rpartition(".")[2]
        sinks[extension](output, **({"compression": "snappy"} if extension == "parquet" else {}))
    else:
        sys.stdout.write(query(scan(files), task).collect(engine="streaming").write_csv())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"peak-kb {peak // 1024 if sys.platform == 'darwin' else peak}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
