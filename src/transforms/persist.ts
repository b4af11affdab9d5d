import { RAW_TEXT } from '../batch/batch.ts';
import { mapStage } from '../engine/build/compose.ts';
import { foldPartitions } from '../engine/build/scans.ts';
import { fieldsOf, inPartitionsOf } from '../engine/plan/dataset-plan.ts';
import type { DatasetPlan, Stage } from '../engine/plan/stages.ts';
import { type PersistedPart, PersistedSource } from '../sources/partitions/persisted-source.ts';
import { recordRenamings, renamingsOf } from './sharing/renamings.ts';

/** Parts are kept small, because a cluster moves or recomputes each one whole. */
const PART_BYTES = 32e6;

export function persist(dataset: DatasetPlan): Stage<DatasetPlan> {
  const fields = fieldsOf(dataset);
  const scan = {
    name: 'persist',
    dataset: inPartitionsOf(dataset, PART_BYTES),
    // A local executor keeps such outputs where all its threads can read them.
    sink: { kind: 'collect', fields: fields.map((field) => (field === 'text' ? RAW_TEXT : field)), isPersisted: true },
    reads: [],
    readsIfPresent: fields,
  } as const;
  const collected = foldPartitions(scan, (run) => {
    const parts: PersistedPart[] = [];
    return {
      outputs: 1,
      add: ({ summary: posts, outputs: [held] }) => parts.push({ held: held!, posts }),
      finish: () => ({
        parts,
        source: new PersistedSource(
          parts,
          fields,
          [...run.warnings],
          dataset.source.marksPlatform,
          dataset.source.idScope,
        ),
      }),
    };
  });
  // The parts are kept only now, so that they are freed if a later pass of the run fails.
  return mapStage(collected, ({ parts, source }, run) => {
    for (const { held } of parts) run.keep(held);
    recordRenamings(source, renamingsOf(dataset));
    return { ...dataset, source, steps: [], hasFixedPartitions: false };
  });
}
