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

/** Each post has `tokens` and a `weight`. `tally` is `count`, `sum` or `least`. */
export function sumsOfWindows(posts, { width, tally }) {
  const sums = new Map();
  for (const { tokens, weight } of posts) {
    for (const key of windows(tokens, width, '\n')) {
      if (tally === 'least') sums.set(key, Math.min(sums.get(key) ?? weight, weight));
      else sums.set(key, (sums.get(key) ?? 0) + (tally === 'count' ? 1 : weight));
    }
  }
  return [...sums].map(([key, sum]) => ({ tokens: key.split('\n'), sum }));
}

/** Sorts by `leading` tokens, descending sum and all tokens, and keeps `limit` tuples of each group. */
export function selected(tuples, { leading, limit, minSum = Number.NEGATIVE_INFINITY }) {
  const byTokens = (a, b, count) =>
    a.tokens.slice(0, count).reduce((order, token, column) => order || byCodePoint(token, b.tokens[column]), 0);
  const ranks = new Map();
  return tuples
    .filter(({ sum }) => sum >= minSum)
    .sort((a, b) => byTokens(a, b, leading) || b.sum - a.sum || byTokens(a, b))
    .filter(({ tokens }) => {
      const group = leading === 0 ? '' : tokens[0];
      ranks.set(group, (ranks.get(group) ?? 0) + 1);
      return limit === 0 || ranks.get(group) <= limit;
    });
}
