import type { Kernel } from '../../kernel/kernel.ts';
import { Zone } from '../../time/zone.ts';

/** How a file writes its dates, as plain data. */
export interface DateRules {
  readonly timeZone: string;
}

// From `kernels/sources/iso-dates.ts`, where 0 is an instant.
const WALL_CLOCK = 1;
const NOT_ISO = 2;

/** Milliseconds since 1970 for a column of written dates; NaN where one cannot be read. */
export function readDates(kernel: Kernel, spans: number, count: number, rules: DateRules): Float64Array {
  const timesPointer = kernel.scratch(count * 8);
  const kindsPointer = kernel.scratch(count);
  const unsettled = kernel.exports.parseIsoDates(spans, count, timesPointer, kindsPointer);
  const times = kernel.f64s(timesPointer, count).slice();
  if (unsettled === 0) return times;

  const zone = Zone.named(rules.timeZone);
  kernel.bytes.subarray(kindsPointer, kindsPointer + count).forEach((kind, row) => {
    if (kind === WALL_CLOCK) times[row] = zone.instantOf(times[row]!);
    else if (kind === NOT_ISO) times[row] = Number.NaN;
  });
  return times;
}
