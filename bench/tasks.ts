// The four jobs, as we and DuckDB do them. DuckDB's patterns are simpler than our rules, which favours DuckDB.
import { readFileSync } from 'node:fs';

export const COMMANDS = {
  hashtags: ['hashtags'],
  mentions: ['mentions'],
  coonet: ['network'],
  bigrams: ['ngrams', '-n', '2'],
} as const;

export type TaskName = keyof typeof COMMANDS;

const HASHTAGS = String.raw`regexp_extract_all(text, '#[\pL\pM\pN_]+')`;
const WORDS = String.raw`regexp_extract_all(regexp_replace(lower(text), '(https?://|[#@])\S+', ' ', 'g'), '\pL+')`;

const top = (tokens: string, key: string): string =>
  `SELECT ${key} AS key, count(*) AS total FROM (${tokens}) GROUP BY key ORDER BY total DESC LIMIT 20`;

const QUERIES: Record<TaskName, string> = {
  hashtags: top(`SELECT unnest(${HASHTAGS}) AS token FROM posts`, 'lower(token)'),
  mentions: top(String.raw`SELECT unnest(regexp_extract_all(text, '@\w+')) AS token FROM posts`, 'lower(token)'),
  coonet: `
    WITH tagged AS (SELECT list_distinct([lower(tag) FOR tag IN ${HASHTAGS}]) AS tags FROM posts),
      sources AS (SELECT unnest(tags) AS source, tags FROM tagged WHERE len(tags) >= 2),
      pairs AS (SELECT source, unnest(tags) AS target FROM sources)
    SELECT source, target, count(*) FROM pairs WHERE source < target GROUP BY ALL ORDER BY ALL`,
  bigrams: top(
    `SELECT unnest(words[:-2]) AS first, unnest(words[2:]) AS second FROM (SELECT ${WORDS} AS words FROM posts)`,
    "first || ' ' || second",
  ),
};

export const SPACED_BIGRAMS = top(
  `SELECT unnest(words[:-2]) AS first, unnest(words[2:]) AS second FROM (SELECT string_split(text, ' ') AS words FROM posts)`,
  "first || ' ' || second",
);

/** Ours, or those of a JSON file with the same keys. */
export function duckdbQueries(path: string | undefined): Record<TaskName, string> {
  return path === undefined ? QUERIES : JSON.parse(readFileSync(path, 'utf8'));
}
