// Applies a user's classifier.
import type { Batch, Column } from '../../batch/batch.ts';
import type { ProblemKind } from '../../batch/problems.ts';
import type { SideInput } from '../../common/side-input.ts';
import { taskScopes } from '../../common/task-scope.ts';
import { quoted } from '../../common/wording.ts';
import { lastingPredictor } from '../../learning/lasting-predictor.ts';
import type { Weights } from '../../learning/model.ts';
import { type Predictor, UNCLASSIFIED } from '../../learning/predictor.ts';
import type { Kernel } from '../../wasm/kernel.ts';
import { pickTexts } from '../encoding/saved-columns.ts';
import { lazyTexts } from './lazy-columns.ts';
import type { Operator } from './operator.ts';

export interface ClassifyStep {
  readonly kind: 'classify';
  readonly weights: SideInput<Weights>;
  /** The name of each column to add. */
  readonly columns: { readonly predicted: string; readonly probability?: string; readonly margin?: string };
  /** Drops the posts that cannot be the first with one of this many smallest margins. */
  readonly uncertain?: number;
}

const UNCLASSIFIED_POST: ProblemKind = {
  code: 'UNCLASSIFIED_POSTS',
  outcome: 'had nothing in the text that the classifier knows, and got no class',
};

function namesOf(kernel: Kernel, names: readonly string[], classes: Int32Array): Column {
  return lazyTexts(() => pickTexts(kernel, ['', ...names], classes.length, (row) => classes[row]! - UNCLASSIFIED));
}

/** Returns a test that fails a margin which it has passed before, or which `limit` smaller ones have beaten. */
function amongSmallest(limit: number): (margin: number) => boolean {
  let passed = new Set<number>();
  let threshold = Number.POSITIVE_INFINITY;
  return (margin) => {
    if (!(margin < threshold) || passed.has(margin)) return false;
    if (passed.add(margin).size === limit * 2) {
      const smallest = Float64Array.from(passed).sort().subarray(0, limit);
      [passed, threshold] = [new Set(smallest), smallest.at(-1)!];
    }
    return true;
  };
}

export function classify({ weights: reference, columns, uncertain }: ClassifyStep): Operator {
  let weights: Weights | undefined;
  let predict: Predictor | undefined;
  const isUncertain = uncertain === undefined ? undefined : amongSmallest(uncertain);
  return (batch: Batch) => {
    const { kernel } = batch;
    weights ??= taskScopes.get(kernel)!.readSideInput(reference);
    predict ??= lastingPredictor(kernel, weights);
    const { classes, probabilities, margins } = predict(batch.spans('text'), batch.size);
    for (let row = 0; row < classes.length; row++) {
      if (classes[row] === UNCLASSIFIED)
        batch.note(UNCLASSIFIED_POST, row, () => quoted(batch.select([row]).strings('text')[0]));
    }
    let added = batch.withColumn(columns.predicted, namesOf(kernel, weights.classes, classes));
    if (columns.probability) added = added.withColumn(columns.probability, { type: 'number', values: probabilities });
    if (columns.margin) added = added.withColumn(columns.margin, { type: 'number', values: margins });
    return isUncertain ? added.filter((row) => isUncertain(margins[row]!)) : added;
  };
}
