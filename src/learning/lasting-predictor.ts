// Most of a short task's time would go into looking up the features of words that the task before had met too. So a
// worker classifies in a kernel of its own, which lasts for as long as the worker keeps the weights.
import { addressSpace } from '../common/address-space.ts';
import { Kernel, SPAN_BYTES } from '../wasm/kernel.ts';
import { totalLength } from '../wasm/spans.ts';
import type { Weights } from './model.ts';
import { createPredictor, type Predictor } from './predictor.ts';

const lasting = new WeakMap<Weights, { readonly kernel: Kernel; readonly predict: Predictor }>();

function copyTexts(from: Kernel, texts: number, size: number, to: Kernel): number {
  const length = totalLength(from, texts, size);
  const [gathered, spans, destination] = [from.scratch(length), from.scratch(size * SPAN_BYTES), to.scratch(length)];
  from.exports.gatherTexts(texts, size, gathered, destination, spans);
  to.bytes.set(from.bytes.subarray(gathered, gathered + length), destination);
  return to.scratchCopy(from.u32s(spans, size * 2));
}

function load(weights: Weights): { kernel: Kernel; predict: Predictor } {
  const kernel = new Kernel();
  return { kernel, predict: createPredictor(kernel, weights) };
}

/** The function that it returns takes a column of texts in the task's kernel. */
export function lastingPredictor(task: Kernel, weights: Weights): Predictor {
  // A limited address space has no room for one more kernel.
  if (addressSpace) return createPredictor(task, weights);
  return (texts, size) => {
    const loaded = lasting.get(weights) ?? load(weights);
    const { kernel, predict } = loaded;
    // A call that fails may leave tokens without their sums, so its kernel must not be used again.
    lasting.delete(weights);
    const predictions = predict(copyTexts(task, texts, size, kernel), size);
    kernel.releaseScratch();
    lasting.set(weights, loaded);
    return predictions;
  };
}
