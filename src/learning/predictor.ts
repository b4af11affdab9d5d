// Classifies texts on a worker.
import type { Kernel } from '../wasm/kernel.ts';
import { SPAN_BYTES } from '../wasm/kernel.ts';
import type { Weights } from './model.ts';

/** The class of a post that has no feature which the model knows. */
export const UNCLASSIFIED = -1;

export interface Predictions {
  /** Each post's class, by its place in the model's classes. */
  readonly classes: Int32Array;
  /** The probability of that class, to four decimals, so that a filter sees the number that is printed. */
  readonly probabilities: Float64Array;
  /** How far the logit of that class is above the next one. */
  readonly margins: Float64Array;
}

/** Takes a column of texts. */
export type Predictor = (spans: number, size: number) => Predictions;

/** With many classes, a whole batch's sums would take much memory. */
const POSTS_AT_ONCE = 256;

/** The kernel says where each feature's row goes. */
function loadWeights(kernel: Kernel, { classes, keys, rows }: Weights, lanes: number): number {
  const width = classes.length + 1;
  const list = kernel.scratchCopy(keys);
  const table = kernel.exports.createClassifierWeights(list, keys.length, lanes);
  const addresses = kernel.u32s(list, keys.length);
  const memory = new Int16Array(kernel.bytes.buffer);
  for (let row = 0; row < keys.length; row++) {
    const start = addresses[row]! >>> 1;
    for (let lane = 0; lane < width; lane++) memory[start + lane] = rows[row * width + lane]!;
  }
  return table;
}

/** Loads the weights for as long as the kernel lasts. */
export function createPredictor(kernel: Kernel, weights: Weights): Predictor {
  const { biases, step } = weights;
  const count = biases.length;
  const lanes = Math.ceil((count + 1) / 4) * 4;
  const alphabet = kernel.allocate(weights.alphabet.byteLength);
  kernel.u32s(alphabet, weights.alphabet.length).set(weights.alphabet);
  const reader = kernel.exports.createClassifierReader(alphabet, lanes);
  const table = loadWeights(kernel, weights, lanes);
  const out = kernel.allocate(POSTS_AT_ONCE * lanes * 8);
  const logits = new Float64Array(count);

  const predict = (sums: Float64Array, at: number, post: number, into: Predictions): void => {
    const scale = step / Math.sqrt(sums[at + count]!);
    let best = 0;
    for (let column = 0; column < count; column++) {
      logits[column] = biases[column]! + sums[at + column]! * scale;
      if (logits[column]! > logits[best]!) best = column;
    }
    let total = 1;
    let margin = Number.POSITIVE_INFINITY;
    for (let column = 0; column < count; column++) {
      if (column === best) continue;
      total += Math.exp(logits[column]! - logits[best]!);
      margin = Math.min(margin, logits[best]! - logits[column]!);
    }
    into.classes[post] = best;
    into.probabilities[post] = Math.round(1e4 / total) / 1e4;
    into.margins[post] = margin;
  };

  return (spans, size) => {
    const predictions = {
      classes: new Int32Array(size).fill(UNCLASSIFIED),
      probabilities: new Float64Array(size).fill(Number.NaN),
      margins: new Float64Array(size).fill(Number.NaN),
    };
    for (let first = 0; first < size; first += POSTS_AT_ONCE) {
      const posts = Math.min(POSTS_AT_ONCE, size - first);
      kernel.exports.sumClassifierWeights(table, reader, spans + first * SPAN_BYTES, posts, out);
      const sums = kernel.f64s(out, posts * lanes);
      for (let post = 0; post < posts; post++) {
        if (sums[post * lanes + count]! > 0) predict(sums, post * lanes, first + post, predictions);
      }
    }
    return predictions;
  };
}
