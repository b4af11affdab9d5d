// Finds a selection's searches in the posts that the page shows, by the rules that selected them.
import { createContext, runInContext } from 'node:vm';
import { soughtBy } from '../../analyses/concordance.ts';
import { Batch } from '../../batch/batch.ts';
import { POST_PLATFORMS } from '../../batch/platform.ts';
import { systemCode } from '../../common/errors.ts';
import type { DatasetPlan } from '../../engine/plan/stages.ts';
import { matchPlacer } from '../../text/match-places.ts';
import { withKernel } from '../../wasm/kernel.ts';
import type { Mark } from '../answers.ts';

/** A pattern that found its first match at once may take for ever to find the next, and this thread serves the page. */
const PATTERN_MILLISECONDS = 500;

let sandbox: { work?: () => unknown } | undefined;

/** Returns undefined if the work takes too long. */
function unlessSlow<Value>(work: () => Value): Value | undefined {
  sandbox ??= createContext({});
  sandbox.work = work;
  try {
    return runInContext('work()', sandbox, { timeout: PATTERN_MILLISECONDS });
  } catch (error) {
    if (systemCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    sandbox.work = undefined;
  }
}

export async function marksOf({ steps }: DatasetPlan, texts: readonly string[]): Promise<Mark[][]> {
  const sought = soughtBy(steps);
  const marks = texts.map((): Mark[] => []);
  const placers = await Promise.all(sought.map((one) => matchPlacer([one])));
  for (const [index, place] of placers.entries()) {
    withKernel((kernel) => {
      let rows = [...texts.keys()];
      // A listed post does not name its platform, but it holds a match by the rules of one.
      for (const platform of POST_PLATFORMS) {
        if (rows.length === 0) return;
        const own = rows.map((row) => texts[row]!);
        const batch = Batch.ofTexts(kernel, own, platform);
        const found = sought[index]!.kind === 'pattern' ? unlessSlow(() => place(batch, own)) : place(batch, own);
        if (!found) return;
        for (const [at, row] of rows.entries()) for (const { start, end } of found[at]!) marks[row]!.push([start, end]);
        rows = rows.filter((_, at) => found[at]!.length === 0);
      }
    });
  }
  return marks.map((own) => own.sort((left, right) => left[0] - right[0]));
}
