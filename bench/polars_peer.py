"""Usage: python bench/polars_peer.py FILE TASK. Lazy, streaming queries with the same patterns as DuckDB's."""

import resource
import sys

import polars as pl

TEXT = pl.col("text")
HASHTAGS = TEXT.str.extract_all(r"#[\pL\pM\pN_]+")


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


def bigrams(posts: pl.LazyFrame) -> pl.LazyFrame:
    words = pl.col("words")
    prose = TEXT.str.to_lowercase().str.replace_all(r"(https?://|[#@])\S+", " ")
    pairs = (
        posts.select(words=prose.str.extract_all(r"\pL+"))
        .filter(words.list.len() > 1)
        .select(first=words.list.head(words.list.len() - 1), second=words.list.slice(1))
        .explode("first", "second")
    )
    return top(pairs)


def main(file: str, task: str) -> None:
    posts = pl.scan_csv(file, infer_schema=False)
    queries = {
        "hashtags": histogram(posts, HASHTAGS),
        "mentions": histogram(posts, TEXT.str.extract_all(r"@[A-Za-z0-9_]+")),
        "coonet": coonet(posts),
        "bigrams": bigrams(posts),
    }
    sys.stdout.write(queries[task].collect(engine="streaming").write_csv())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"peak-kb {peak // 1024 if sys.platform == 'darwin' else peak}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
