// A label is one token for a whole post, such as its day. Posts are counted or grouped by it.
import type { Batch } from '../batch/batch.ts';
import { calendarFor, type Period } from '../time/periods.ts';
import { HOUR, Zone } from '../time/zone.ts';
import { type HandleSpec, handleLabeller } from './handles.ts';
import type { Dictionary, Extractor } from './tokens.ts';

export type LabelSpec =
  | { readonly kind: 'period'; readonly period: Period; readonly timeZone: string }
  | { readonly kind: 'field'; readonly field: string }
  | HandleSpec;

/** Returns a scratch array with an id for each post, 0 where it has no label. */
export type Labeller = (batch: Batch) => number;

/** Gives the keys of all periods sixteen digits, so that as tokens they sort by time. */
const PERIOD_TOKEN_OFFSET = 2e15;

const QUARTER_HOUR = HOUR / 4;

export const periodKeyOf = (token: string): number => Number(token) - PERIOD_TOKEN_OFFSET;

function periodLabeller(dictionary: Dictionary, period: Period, timeZone: string): Labeller {
  const calendar = calendarFor(period, Zone.named(timeZone));
  const idsByKey = new Map<number, number>();
  const idOf = (key: number): number => {
    // A map finds small integers much faster than the instants that are the keys of hours.
    const slot = period === 'hour' ? key / QUARTER_HOUR : key;
    let id = idsByKey.get(slot);
    if (id === undefined) {
      id = dictionary.idOf(String(key + PERIOD_TOKEN_OFFSET));
      idsByKey.set(slot, id);
    }
    return id;
  };
  return (batch) => {
    const dates = batch.requireDates();
    const ids = new Uint32Array(batch.size);
    for (let row = 0; row < ids.length; row++) {
      if (!Number.isNaN(dates[row])) ids[row] = idOf(calendar.keyOf(dates[row]!));
    }
    return dictionary.kernel.scratchCopy(ids);
  };
}

/** An empty value is a label too, so that grouping by a field loses no post. */
function fieldLabeller(dictionary: Dictionary, field: string): Labeller {
  return (batch) =>
    batch.column(field)?.type === 'number'
      ? dictionary.internStrings(batch.strings(field))
      : dictionary.internSpans(batch.spans(field), batch.size);
}

export function createLabeller(dictionary: Dictionary, spec: LabelSpec): Labeller {
  switch (spec.kind) {
    case 'period':
      return periodLabeller(dictionary, spec.period, spec.timeZone);
    case 'field':
      return fieldLabeller(dictionary, spec.field);
    case 'handle':
      return handleLabeller(dictionary, spec);
  }
}

export function labelExtractor(dictionary: Dictionary, spec: LabelSpec): Extractor {
  const { kernel } = dictionary;
  const labeller = createLabeller(dictionary, spec);
  return (batch) => {
    const tokens = { ids: labeller(batch), ends: kernel.scratch(batch.size * 4) };
    const ids = kernel.u32s(tokens.ids, batch.size);
    const ends = kernel.u32s(tokens.ends, batch.size);
    let count = 0;
    for (let row = 0; row < batch.size; row++) {
      if (ids[row] !== 0) ids[count++] = ids[row]!;
      ends[row] = count;
    }
    return tokens;
  };
}
