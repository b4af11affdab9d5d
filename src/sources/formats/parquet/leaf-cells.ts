// Every format is read as columns of text. Kernels write the usual types, in the form that `cellText` would give them.
import { isUtf8 } from 'node:buffer';
import type { SchemaElement } from 'hyparquet';
import { SPAN_BYTES } from '../../../wasm/kernel.ts';
import { totalLength, writeStrings } from '../../../wasm/spans.ts';
import { cellText } from '../json/objects.ts';
import { holdsBytes, isWallClock } from './conversions.ts';
import type { LeafReader } from './leaf-reader.ts';
import { isString, leafValues } from './leaf-values.ts';

export interface LeafCells {
  readonly spans: number;
  readonly isUtf8: boolean;
}

/** Writes the cells of some of the rows that were last read, in scratch memory. */
export type CellWriter = (first: number, count: number) => LeafCells;

/** The longest are `-9223372036854775808` and `+275760-09-13T00:00:00.000Z`. */
const INTEGER_BYTES = 20;
const TIME_BYTES = 27;
const TICKS_PER_MILLISECOND = { MILLIS: 1, MICROS: 1000, NANOS: 1_000_000 };

/** Returns undefined for a type that is no time. Days and INT96 have no unit, so any number serves for them. */
export function ticksPerMillisecond({
  type,
  converted_type: converted,
  logical_type: logical,
}: SchemaElement): number | undefined {
  if (logical?.type === 'DECIMAL') return undefined;
  if (type === 'INT96') return converted || logical ? undefined : 1;
  if (type === 'INT32') return converted === 'DATE' ? 1 : undefined;
  if (type !== 'INT64') return undefined;
  if (converted === 'TIMESTAMP_MILLIS') return TICKS_PER_MILLISECOND.MILLIS;
  if (converted === 'TIMESTAMP_MICROS') return TICKS_PER_MILLISECOND.MICROS;
  return !converted && logical?.type === 'TIMESTAMP' ? TICKS_PER_MILLISECOND[logical.unit] : undefined;
}

export function isInteger({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  const isPlain = (!converted || /^U?INT_/.test(converted)) && (!logical || logical.type === 'INTEGER');
  return isPlain && (type === 'INT32' || type === 'INT64');
}

const isUnsigned = ({ converted_type: converted, logical_type: logical }: SchemaElement): boolean =>
  !!converted?.startsWith('UINT_') || (logical?.type === 'INTEGER' && !logical.isSigned);

function inKernel(
  reader: LeafReader,
  cellBytes: number,
  write: (...args: [number, number, number, number]) => void,
): CellWriter {
  const { kernel } = reader;
  return (first, count) => {
    const spans = kernel.scratch(count * SPAN_BYTES);
    write(reader.spans + first * SPAN_BYTES, count, spans, kernel.scratch(count * cellBytes));
    return { spans, isUtf8: true };
  };
}

function packedTexts(
  { kernel, spans: values }: LeafReader,
  first: number,
  count: number,
): LeafCells & { start: number; end: number } {
  const from = values + first * SPAN_BYTES;
  const spans = kernel.scratch(count * SPAN_BYTES);
  const start = kernel.scratch(totalLength(kernel, from, count) + count);
  const end = kernel.exports.writeTextCells(from, count, spans, start) >>> 0;
  return { spans, start, end, isUtf8: isUtf8(kernel.bytes.subarray(start, end)) };
}

export function cellWriter(reader: LeafReader): CellWriter {
  const { kernel, leaf } = reader;
  const { element } = leaf.node;
  const ticks = ticksPerMillisecond(element);
  if (ticks) {
    return inKernel(reader, TIME_BYTES, (...args) => kernel.exports.writeTimes(...args, ticks, !isWallClock(element)));
  }
  if (isInteger(element)) {
    const isSigned = !isUnsigned(element);
    return inKernel(reader, INTEGER_BYTES, (...args) => kernel.exports.writeIntegers(...args, INTEGER_BYTES, isSigned));
  }
  if (isString(element)) return (first, count) => packedTexts(reader, first, count);
  return (first, count) => {
    // Impala and Hive store texts as plain bytes. If all are printable, none needs a closer look.
    const packed = holdsBytes(element) ? packedTexts(reader, first, count) : undefined;
    if (packed?.isUtf8 && !kernel.exports.holdsControls(packed.start, packed.end)) return packed;
    return { spans: writeStrings(kernel, leafValues(reader, first, count).map(cellText)), isUtf8: true };
  };
}
