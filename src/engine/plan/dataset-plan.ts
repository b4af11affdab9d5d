// What a dataset's steps add to its posts, and what they need of its source.
import { unknownField } from '../../sources/mapping/fields.ts';
import type { DatasetPlan, PlannedStep, Scan } from './stages.ts';

export function withStep(dataset: DatasetPlan, step: PlannedStep): DatasetPlan {
  return { ...dataset, steps: [...dataset.steps, step] };
}

/** Every field of the dataset's posts. */
export function fieldsOf({ source, steps }: DatasetPlan): string[] {
  return [...new Set([...source.fields, ...steps.flatMap((step) => step.adds ?? [])])];
}

/** How many partitions the source really gives. A streamed file decides that by its size. */
export function partitionCountOf({ source, partitions }: Pick<DatasetPlan, 'source' | 'partitions'>): number {
  return source.partitionCount?.(partitions) ?? partitions;
}

/** The dataset in partitions of about `bytes` at most, for work that holds a whole partition. */
export function inPartitionsOf(dataset: DatasetPlan, bytes: number): DatasetPlan {
  if (dataset.hasFixedPartitions) return dataset;
  const { source, partitions } = dataset;
  return { ...dataset, partitions: Math.max(partitions, Math.ceil((source.weight ?? source.bytes) / bytes)) };
}

/** The steps that a scan needs, and the fields that they and its sink need of the source. */
export function prune({ dataset, reads, readsIfPresent = [] }: Scan): {
  steps: PlannedStep[];
  required: string[];
  fields: string[];
} {
  const required = new Set(reads);
  const fields = new Set([...reads, ...readsIfPresent]);
  const steps: PlannedStep[] = [];
  for (const step of dataset.steps.toReversed()) {
    if (step.keepsAll && !step.adds?.some((field) => fields.has(field))) continue;
    steps.unshift(step);
    const lost = [...required].find((field) => step.leavesOnly?.includes(field) === false);
    if (lost !== undefined) throw unknownField('the posts', lost, step.leavesOnly!);
    for (const set of [required, fields]) {
      for (const field of step.adds ?? []) set.delete(field);
      for (const field of step.reads) set.add(field);
    }
    for (const field of step.readsIfPresent ?? []) fields.add(field);
  }
  return { steps, required: [...required], fields: [...fields] };
}
