// The language detector. It knows a common word by how often each language uses it, and any other by its spelling.
import type { ModelFile } from '../../src/text/scoring/model-file.ts';
import type { Random } from '../xorshift.ts';
import { describeDetection } from './development.ts';
import { COLUMNS, TAUGHT_LANGUAGES } from './languages.ts';
import { faceEvidence, scriptEvidence } from './other-scripts.ts';
import { type Evidence, spellingEvidence } from './spelling-model.ts';
import { wordEvidence } from './word-evidence.ts';
import { wordSharesOf } from './word-shares.ts';

/** These decide an ambiguous short post in favour of the languages that corpora have most often. */
const BIASES: Record<string, number> = { es: 3, en: 2.5, pt: 2, fr: 0.5, und: 0.5, gl: -0.5 };
/** Scoring divides by the root of a post's length. With this factor, a post of two words has its full log-likelihood. */
const SLOPE = 2.5;
/** Weights are whole multiples of this step. */
const STEP = 1 / 32;
/** A word has one weight of its own and many of its spelling, so its own can be coarser, which makes the file smaller. */
const STEPS_OF_A_WORD = 8;

function quantised(evidence: Evidence, steps: number): [key: number, weights: Int16Array][] {
  return [...evidence].map(([key, row]) => [
    key,
    Int16Array.from(row, (weight) => Math.round(weight / (STEP * steps)) * steps),
  ]);
}

export function trainLanguages(random: Random): ModelFile {
  const languages = new Map(TAUGHT_LANGUAGES.map((code) => [code, wordSharesOf(code)]));
  const spelling = new Map([...spellingEvidence(languages, random), ...scriptEvidence()]);
  const words = new Map([...wordEvidence(languages, spelling), ...faceEvidence(spelling)]);
  const rows = [...quantised(spelling, 1), ...quantised(words, STEPS_OF_A_WORD)].sort(
    (left, right) => left[0] - right[0],
  );
  const model = {
    columns: COLUMNS,
    biases: COLUMNS.map((code) => BIASES[code] ?? 0),
    steps: COLUMNS.map(() => STEP * SLOPE),
    keys: Uint32Array.from(rows, ([key]) => key),
    weights: new Int16Array(COLUMNS.flatMap((_, column) => rows.map(([, weights]) => weights[column]!))),
  };
  describeDetection(model, random);
  return model;
}
