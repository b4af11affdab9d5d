// Most of a short task's time would go into looking up the features of words that the task before had met too. So a
// worker classifies in a kernel of its own, which lasts for as long as the worker keeps the weights. No budget counts
// that kernel's memory, so there is only one, for the latest model.
import { addressSpace } from '../common/address-space.ts';
import { Kernel, SPAN_BYTES } from '../wasm/kernel.ts';
import { totalLength } from '../wasm/spans.ts';
import type { Weights } from './model.ts';
import { createPredictor, type Predictor } from './predictor.ts';

const lasting = new WeakMap<Weights, { readonly kernel: Kernel; readonly predict: Predictor }>();
let latest: WeakRef<Weights> | undefined;
/** For each task's kernel, the first model that it used. */
const firstModels = new WeakMap<Kernel, Weights>();

function copyTexts(from: Kernel, texts: number, size: number, to: Kernel): number {
  // The kernel puts a blank after each text.
  const length = totalLength(from, texts, size) + size;
  const [packed, packedEnds] = [from.scratch(length), from.scratch(size * 4)];
  from.exports.packTexts(texts, size, packed, packedEnds);
  const [copy, spans] = [to.scratchCopy(from.bytes.subarray(packed, packed + length)), to.scratch(size * SPAN_BYTES)];
  const [ends, bounds] = [from.u32s(packedEnds, size), to.u32s(spans, size * 2)];
  for (let row = 0; row < size; row++) {
    bounds[row * 2] = row === 0 ? copy : copy + ends[row - 1]! + 1;
    bounds[row * 2 + 1] = copy + ends[row]!;
  }
  return spans;
}

function load(weights: Weights): { kernel: Kernel; predict: Predictor } {
  const earlier = latest?.deref();
  if (earlier) {
    // The new kernel takes over its memory.
    lasting.get(earlier)?.kernel.close();
    lasting.delete(earlier);
  }
  latest = new WeakRef(weights);
  const kernel = new Kernel();
  return { kernel, predict: createPredictor(kernel, weights) };
}

/** The function that it returns takes a column of texts in the task's kernel. */
export function lastingPredictor(task: Kernel, weights: Weights): Predictor {
  if (!firstModels.has(task)) firstModels.set(task, weights);
  // A limited address space has no room for one more kernel, and a task's second model would keep evicting its first.
  if (addressSpace || firstModels.get(task) !== weights) return createPredictor(task, weights);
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
