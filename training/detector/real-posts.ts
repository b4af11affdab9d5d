// The posts and subtitles whose words the detector counts.
import { readSplits, type Splits, withoutTopics } from '../data.ts';
import { fullyTranslated } from '../translate.ts';
import { ROMANISED_HINDI } from './languages.ts';

interface PostSet {
  readonly set: string;
  /** The mode of Apertium that translates its posts. */
  readonly through?: string;
}

/** For each language, its sets. Spanish posts are translated for the languages that have few posts of their own. */
export const POST_SETS: Record<string, readonly PostSet[]> = {
  en: [{ set: 'tweeteval/en' }, { set: 'goemotions/en' }, { set: 'emoevent/en' }, { set: 'xed/en' }],
  es: [{ set: 'emo50k/es' }, { set: 'emoevent/es' }, { set: 'xed/es' }],
  pt: [{ set: 'afrisenti/pt' }, { set: 'xed-polarity/pt' }, { set: 'emo50k/es', through: 'es-pt_BR' }],
  ca: [{ set: 'multibooked/ca' }, { set: 'emo50k/es', through: 'spa-cat' }],
  gl: [{ set: 'emo50k/es', through: 'es-gl' }],
  de: [{ set: 'sb10k/de' }, { set: 'potts/de' }],
  fr: [{ set: 'xed-polarity/fr' }],
  it: [{ set: 'xed-polarity/it' }],
  id: [{ set: 'indonlu-emot/id' }],
  ar: [{ set: 'arsarcasm/ar' }],
  [ROMANISED_HINDI]: [{ set: 'sentimix/hi-en' }],
};

/** SentiMix's Hindi-English set also has posts that are all English. */
const HINDI_WORD = /\b(?:hai|hain|ki|ka|ke|ko|se|nahi|nhi|bhi|aur|kya|ho|ye|mein|aap|kar|toh)\b/gi;
const isRomanisedHindi = (text: string): boolean => (text.match(HINDI_WORD)?.length ?? 0) >= 2;

export function textsOf({ set, through }: PostSet, split: keyof Splits): string[] {
  const texts = withoutTopics(readSplits(set)[split]).map(({ text }) => text);
  if (through) return fullyTranslated(through, texts);
  // Some sets write every link as `http`.
  const linkless = texts.map((text) => text.replace(/\bhttp\S*/g, ' '));
  return set === 'sentimix/hi-en' ? linkless.filter(isRomanisedHindi) : linkless;
}
