// Prints how a detector does on development data: on whole posts, and on a few of their words, which is harder.
import { Detector } from '../../src/text/scoring/detector.ts';
import type { ModelFile } from '../../src/text/scoring/model-file.ts';
import { sharedVocabulary } from '../../src/text/scoring/vocabulary.ts';
import type { Random } from '../xorshift.ts';
import { POST_SETS, textsOf } from './real-posts.ts';

const MIN_WORDS = 2;
const MAX_WORDS = 4;

function shortened(text: string, random: Random): string {
  const words = text.split(' ').filter((word) => /^[^@#]*\p{L}/u.test(word));
  const length = MIN_WORDS + Math.floor(random() * (MAX_WORDS - MIN_WORDS + 1));
  const start = Math.floor(random() * Math.max(words.length - length + 1, 1));
  return words.slice(start, start + length).join(' ');
}

function commonestAnswers(detector: Detector, texts: readonly string[]): string {
  const found = texts.map((): string | undefined => undefined);
  detector.fillIn(sharedVocabulary().readStrings(texts), found);
  return [...new Set(found)]
    .map((code) => ({ code, share: found.filter((other) => other === code).length / found.length }))
    .sort((left, right) => right.share - left.share)
    .slice(0, 3)
    .map(({ code, share }) => `${code} ${share.toFixed(3)}`)
    .join(', ');
}

export function describeDetection(model: ModelFile, random: Random): void {
  const detector = new Detector(sharedVocabulary(), model);
  for (const posts of Object.values(POST_SETS).flat()) {
    const texts = textsOf(posts, 'dev');
    const short = texts.map((text) => shortened(text, random));
    const name = posts.through ? `${posts.set} through ${posts.through}` : posts.set;
    console.log(`  ${name}: ${commonestAnswers(detector, texts)}; shortened: ${commonestAnswers(detector, short)}`);
  }
}
