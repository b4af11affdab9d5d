/** Every word is new, so every bigram is too. */
export function distinctWordsCsv(posts, wordsPerPost) {
  const lines = Array.from({ length: posts }, (_, post) =>
    Array.from({ length: wordsPerPost }, (_, word) => `w${(post * wordsPerPost + word).toString(36)}`).join(' '),
  );
  return `text\n${lines.join('\n')}\n`;
}
