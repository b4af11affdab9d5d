// The kernels' own features, so that training sees exactly what scoring will.
import { LANES, LinearModel } from '../src/text/scoring/linear-model.ts';
import { type ModelFile, type ModelName, PURPOSES } from '../src/text/scoring/model-file.ts';
import { sharedVocabulary } from '../src/text/scoring/vocabulary.ts';

/** In the order of `kernels/scoring/features.ts`. */
const KINDS = ['word', 'prefix', 'negatedWord', 'negatedPrefix', 'gram', 'pair', 'script'] as const;
export type Kind = (typeof KINDS)[number];

export const kindOf = (key: number): Kind => KINDS[key & 7]!;

export interface Features {
  readonly units: number;
  readonly keys: Uint32Array;
}

export function featuresOf(name: ModelName, texts: readonly string[]): Features[] {
  const vocabulary = sharedVocabulary();
  const { ids, ends } = vocabulary.readStrings(texts);
  const { kernel, dictionary } = vocabulary;
  return texts.map((_, post) => {
    const list = kernel.exports.listFeatures(PURPOSES[name], dictionary.pointer, ids, ends, post);
    const [units = 0, count = 0] = kernel.u32s(list, 2);
    return { units, keys: kernel.u32s(list + 8, count).slice() };
  });
}

/** Gives each text's logits, as the product computes them. */
export function weigherOf(name: ModelName, file: ModelFile): (texts: readonly string[]) => number[][] {
  const vocabulary = sharedVocabulary();
  const model = new LinearModel(vocabulary, name, file);
  return (texts) => {
    const logits = new Float64Array(texts.length * LANES);
    model.weigh(vocabulary.readStrings(texts), [...texts.keys()], logits);
    return texts.map((_, row) => [...logits.subarray(row * LANES, row * LANES + file.columns.length)]);
  };
}
