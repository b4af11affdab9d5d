import { checkKeys } from '../../common/options.ts';
import type { Warning } from '../../common/warnings.ts';
import { quoted } from '../../common/wording.ts';
import { mapStage } from '../../engine/build/compose.ts';
import { sumTuples } from '../../engine/build/scans.ts';
import { streamedTable, type TableStage } from '../../engine/build/tables.ts';
import { collectRows, type RowStream } from '../../engine/plan/row-stream.ts';
import type { DatasetPlan, Stage } from '../../engine/plan/stages.ts';
import { isBeyondChance, shareCorrector } from '../../learning/corrected-shares.ts';
import { sum } from '../../learning/evaluation.ts';
import type { Model } from '../../learning/model.ts';
import type { Tuple } from '../../operators/tables/tuples.ts';
import { anyOf } from '../../transforms/any-of.ts';
import { withPredictions } from '../../transforms/classify.ts';
import { countingScan } from '../parts/counting.ts';
import { type Group, type GroupBy, type Grouping, optionalGrouping } from '../parts/grouping.ts';
import { type Cell, type Found, seriesOf } from '../parts/series.ts';

export interface ClassShareOptions {
  /** Gives the shares of each period, each value of a column, or both, as in `'month,party'`. */
  readonly by?: GroupBy;
}

/** The shares are null for a group without classified posts. */
export interface ClassShare extends Group {
  class: string;
  /** How many posts were predicted to have this class. */
  count: number;
  /** The count over the group's classified posts. */
  share: number | null;
  /** The share after correcting for the errors that cross-validation measured. Null if those allow no correction. */
  corrected: number | null;
  /** The ends of the corrected share's approximate 95% confidence interval. */
  low: number | null;
  high: number | null;
}

/** No file's column can have this name, so the posts can be grouped by a column `predicted` of their own. */
const PREDICTED = '\0predicted';
const MEASURES = ['share', 'corrected', 'low', 'high'];
const UNCORRECTED = { corrected: null, low: null, high: null, shortfall: 0 };
const MISFIT: Warning = {
  code: 'DOUBTFUL_CORRECTION',
  message:
    'The classifier errs differently on some of these posts than on its examples: correcting gave a share well below 0. Do not rely on the corrected shares. Label a sample of these posts, and train on that.',
};

interface Tally extends Found {
  /** By the name of the class. */
  readonly counts: Map<string, number>;
}

/** The tuples are a group and a class, sorted by group. */
async function* talliesOf(tuples: RowStream<Tuple>): RowStream<Tally> {
  let open: Tally | undefined;
  for await (const chunk of tuples) {
    const closed: Tally[] = [];
    for (const { tokens, sum: count } of chunk) {
      if (open && open.group !== tokens[0]) closed.push(open);
      if (!open || open.group !== tokens[0]) open = { group: tokens[0]!, counts: new Map() };
      open.counts.set(tokens[1]!, count);
    }
    if (closed.length > 0) yield closed;
  }
  if (open) yield [open];
}

function talliesByGroup(classified: DatasetPlan, grouping: Grouping | undefined): Stage<RowStream<Cell<Tally>>> {
  const counted = { name: 'classes', extractor: { kind: 'field', field: PREDICTED }, reads: [PREDICTED] } as const;
  const tuples = sumTuples(countingScan(classified, counted, { grouping }), { leading: grouping ? 2 : 1, limit: 0 });
  if (grouping) return seriesOf(mapStage(tuples, talliesOf), grouping);
  return mapStage(tuples, async function* (stream) {
    const counts = new Map((await collectRows(stream)).map(({ tokens, sum: count }) => [tokens[0]!, count]));
    yield [{ names: {}, found: { group: '', counts } }];
  });
}

function uncorrectable({ weights, validation }: Model): Warning {
  const missed = weights.classes.filter((_, own) => validation.confusion.every((row) => row[own] === 0));
  const fault = missed.length > 0 ? `never predicted ${anyOf(missed.map(quoted))}` : 'did not tell some classes apart';
  const message = `The shares cannot be corrected, because in cross-validation the classifier ${fault}. Label more examples of the classes with the lowest F1, or merge them with others.`;
  return { code: 'UNCORRECTED_SHARES', message };
}

export function classShares(dataset: DatasetPlan, model: Model, options: ClassShareOptions): TableStage<ClassShare> {
  checkKeys('classShares', options, ['by']);
  const grouping = optionalGrouping(options.by, dataset);
  const { classes } = model.weights;
  const classified = withPredictions(dataset, model, { columns: { predicted: PREDICTED } });
  const rows = mapStage(talliesByGroup(classified, grouping), async function* (cells, run) {
    const correct = shareCorrector(model.validation);
    if (!correct) run.warn(uncorrectable(model));
    let groups = 0;
    let largestShortfall = 0;
    for await (const chunk of cells) {
      yield chunk.flatMap(({ names, found }) => {
        const counts = classes.map((name) => found?.counts.get(name) ?? 0);
        const posts = sum(counts);
        const corrections = posts === 0 ? undefined : correct?.(counts);
        if (corrections) groups++;
        return counts.map((count, own): ClassShare => {
          const share = posts === 0 ? null : count / posts;
          const { shortfall, ...correction } = corrections?.[own] ?? UNCORRECTED;
          if (shortfall > largestShortfall) largestShortfall = shortfall;
          return { ...names, class: classes[own]!, count, share, ...correction };
        });
      });
    }
    if (groups > 0 && isBeyondChance(largestShortfall, groups)) run.warn(MISFIT);
  });
  return {
    ...streamedTable([...(grouping?.columns ?? []), 'class', 'count', ...MEASURES], rows),
    fractional: MEASURES,
  };
}
