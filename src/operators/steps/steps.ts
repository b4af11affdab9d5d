import { type ClassifyStep, classify } from './classify.ts';
import { type Condition, keepWhere } from './conditions.ts';
import { type JoinStep, joinTable } from './join.ts';
import { type KeepSpec, keepRows } from './keep-rows.ts';
import type { Operator } from './operator.ts';
import { type PseudonymiseStep, pseudonymise } from './pseudonymise.ts';
import { createScoringOperator, type ScoringStep } from './scoring-steps.ts';
import type { SharedObjectStep } from './shared-objects.ts';
import { addSharedObject } from './shared-objects.ts';
import { addTopics, type TopicStep } from './topics.ts';
import { createUserOperator, type UserStep } from './user-steps.ts';
import { type WholePartitionStep, wholePartition } from './whole-partition.ts';

/** What happens to posts between the reader and the sink, as plain data. */
export type Step =
  | { readonly kind: 'dates'; readonly from?: number; readonly to?: number }
  | { readonly kind: 'where'; readonly condition: Condition }
  | KeepSpec
  | JoinStep
  | ClassifyStep
  | PseudonymiseStep
  | { readonly kind: 'pass' }
  | ScoringStep
  | TopicStep
  | UserStep
  | WholePartitionStep
  | { readonly kind: 'index'; readonly first: number; readonly column?: string }
  | SharedObjectStep;

function keepDates(from = Number.NEGATIVE_INFINITY, to = Number.POSITIVE_INFINITY): Operator {
  return (batch) => {
    const dates = batch.requireDates();
    return batch.filter((row) => dates[row]! >= from && dates[row]! <= to);
  };
}

function addIndex(first: number, column = 'index'): Operator {
  let next = first;
  return (batch) => {
    const values = new Float64Array(batch.size);
    const start = next;
    for (let row = 0; row < values.length; row++) values[row] = start + row;
    next += values.length;
    return batch.withColumn(column, { type: 'number', values });
  };
}

export function createOperator(step: Step): Operator {
  switch (step.kind) {
    case 'dates':
      return keepDates(step.from, step.to);
    case 'where':
      return keepWhere(step.condition);
    case 'keep':
      return keepRows(step);
    case 'join':
      return joinTable(step);
    case 'classify':
      return classify(step);
    case 'pseudonymise':
      return pseudonymise(step);
    case 'topics':
      return addTopics(step);
    case 'pass':
      return (batch) => batch;
    case 'index':
      return addIndex(step.first, step.column);
    case 'shared-object':
      return addSharedObject(step);
    case 'whole-partition':
      return wholePartition(step);
    case 'load-module':
    case 'filter':
    case 'map':
    case 'map-partition':
      return createUserOperator(step);
    default:
      return createScoringOperator(step);
  }
}
