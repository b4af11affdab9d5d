import type { Condition, Tokens } from '../../requests.ts';

export const TOKEN_NAMES: Readonly<Record<Tokens, string>> = {
  hashtags: 'Hashtags',
  mentions: 'Mentions',
  authors: 'Authors',
  words: 'Words',
  phrases: 'Word pairs',
  domains: 'Domains',
  urls: 'Links',
  emoji: 'Emoji',
};

const KINDS = { hashtags: 'hashtag', mentions: 'mention', authors: 'author', words: 'word' } as const;

/**
 * What selects the posts with a token. No condition finds exactly those of a link or an emoji, or of a pair of words that
 * may have had stop words between them.
 */
export function conditionFor(of: Tokens, token: string): Condition | undefined {
  const kind = KINDS[of as keyof typeof KINDS];
  return kind && (kind === 'author' || !token.includes(',')) ? { kind, values: [token] } : undefined;
}
