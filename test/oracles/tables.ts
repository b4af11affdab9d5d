// What the table kernels must compute, in plain TypeScript. Each takes the tokens of each post.
export const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts];
}

export function windows(tokens, n, separator = ' ') {
  return tokens.slice(n - 1).map((_, start) => tokens.slice(start, start + n).join(separator));
}

export function histogram(posts) {
  return tally(posts.flat())
    .map(([token, count]) => ({ token, count }))
    .sort((a, b) => b.count - a.count || byCodePoint(a.token, b.token));
}

export function edges(posts) {
  const pairs = posts.flatMap((tokens) => {
    const sorted = [...new Set(tokens)].sort(byCodePoint);
    return sorted.flatMap((source, index) => sorted.slice(index + 1).map((target) => JSON.stringify([source, target])));
  });
  return tally(pairs)
    .map(([pair, weight]) => ({ source: JSON.parse(pair)[0], target: JSON.parse(pair)[1], weight }))
    .sort((a, b) => byCodePoint(a.source, b.source) || byCodePoint(a.target, b.target));
}
