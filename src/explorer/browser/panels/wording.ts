import type { Condition } from '../../requests.ts';

const SOUGHT_CHARACTERS = 60;
const MIN_CHARACTERS = 12;

const longestOf = (stretches: readonly string[]): string =>
  stretches.map((stretch) => stretch.trim()).reduce((best, stretch) => (stretch.length > best.length ? stretch : best));

/** Looks for the longest stretch of the text that has no link, mention or hashtag, since copies differ in those. */
export function wordingOf(text: string): Condition {
  const plain = longestOf(text.split(/\S*(?:https?:|[@＠#＃])\S*|\p{Cc}/u));
  // A text of hashtags has next to nothing else, and an empty pattern would find every post.
  const longest = plain.length >= MIN_CHARACTERS ? plain : longestOf(text.split(/\S*(?:https?:|[@＠])\S*|\p{Cc}/u));
  const start = [...longest].slice(0, SOUGHT_CHARACTERS).join('');
  const words = start === longest ? start : start.replace(/\s+\S*$/, '');
  return { kind: 'pattern', pattern: words.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') };
}
