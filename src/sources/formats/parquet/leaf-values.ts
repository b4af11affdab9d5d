// Turns what was read from leaves into JavaScript values. That is slow, and serves samples, nested columns and the types
// that no kernel writes as text.
import type { DecodedArray, SchemaElement, SchemaTree } from 'hyparquet';
import type { ColumnDecoder } from 'hyparquet/src/types.js';
import { SPAN_BYTES } from '../../../wasm/kernel.ts';
import { parseExactly } from '../json/objects.ts';
import { planConversion } from './conversions.ts';
import type { LeafReader } from './leaf-reader.ts';
import { assembleLists, assembleNested, convert, DEFAULT_PARSERS } from './library.ts';
import { keyOf, leavesOf } from './schema.ts';

const parsers = {
  ...DEFAULT_PARSERS,
  // Strings are decoded before the library sees them, because its own decoder drops a U+FEFF at the start of a text.
  stringFromBytes: (text: unknown) => text,
  // The library's parser rounds long ids.
  jsonFromBytes: (bytes: Uint8Array) => parseExactly(new TextDecoder().decode(bytes)),
};

export const isString = ({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean =>
  !!type?.endsWith('BYTE_ARRAY') && (converted ? converted === 'UTF8' : logical?.type === 'STRING');

const DAY_NANOSECONDS = 86_400_000_000_000n;

/** The library takes the nanoseconds as unsigned, so whole days are moved out of them until they are not negative. */
function int96At(view: DataView, start: number): bigint {
  const nanoseconds = view.getBigInt64(start, true);
  const days = nanoseconds / DAY_NANOSECONDS - 1n;
  return ((BigInt(view.getInt32(start + 8, true)) + days) << 64n) | (nanoseconds - days * DAY_NANOSECONDS);
}

/** The values that are not null, in the form that the library's own decoders give. */
function storedValues(bytes: Buffer, bounds: Uint32Array, element: SchemaElement): DecodedArray {
  const each = <Value>(valueAt: (start: number, end: number) => Value): Value[] => {
    const values: Value[] = [];
    for (let at = 0; at < bounds.length; at += 2) if (bounds[at]) values.push(valueAt(bounds[at]!, bounds[at + 1]!));
    return values;
  };
  const view = new DataView(bytes.buffer);
  switch (element.type) {
    case 'BOOLEAN':
      return each((start) => bytes[start] === 1);
    case 'INT32':
      return Int32Array.from(each((start) => view.getInt32(start, true)));
    case 'INT64':
      return BigInt64Array.from(each((start) => view.getBigInt64(start, true)));
    case 'INT96':
      return each((start) => int96At(view, start));
    case 'FLOAT':
      return each((start) => view.getFloat32(start, true));
    case 'DOUBLE':
      return each((start) => view.getFloat64(start, true));
    default:
      if (isString(element)) return each((start, end) => bytes.toString('utf8', start, end));
      return each((start, end) => new Uint8Array(bytes.subarray(start, end)));
  }
}

function convertedValues(bytes: Buffer, bounds: Uint32Array, schemaPath: SchemaTree[]): DecodedArray {
  const { element } = schemaPath.at(-1)!;
  return convert(storedValues(bytes, bounds, element), { element, schemaPath, parsers, utf8: false } as ColumnDecoder);
}

/** The values in some rows of a leaf that is in no list. */
export function leafValues({ leaf, kernel, spans }: LeafReader, first: number, count: number): unknown[] {
  const { raw, converter } = planConversion(leaf.node);
  const bounds = kernel.u32s(spans + first * SPAN_BYTES, count * 2);
  const values = convertedValues(kernel.bytes, bounds, [raw]);
  let next = 0;
  return Array.from({ length: count }, (_, row) => (bounds[row * 2] ? converter(values[next++]) : null));
}

function columnValues(root: SchemaTree, column: SchemaTree, readers: ReadonlyMap<string, LeafReader>): unknown[] {
  const { raw, converter } = planConversion(column);
  const parts = new Map<string, DecodedArray>();
  for (const { node, lineage, maxDefinition } of leavesOf([root, raw])) {
    const { kernel, spans, size, definitions, repetitions } = readers.get(keyOf(node.path))!;
    const levels = maxDefinition > 0 ? Array.from(kernel.u32s(definitions, size)) : [];
    const values = convertedValues(kernel.bytes, kernel.u32s(spans, size * 2), lineage);
    parts.set(node.path.join('.'), assembleLists([], levels, repetitions, values, lineage));
  }
  assembleNested(parts, raw, DEFAULT_PARSERS);
  return Array.from<unknown, unknown>(parts.get(raw.element.name) ?? [], (value) => converter(value));
}

/** Assembles the rows that were last read, as objects with these top-level columns. */
export function assembleRows(
  root: SchemaTree,
  columns: readonly SchemaTree[],
  readers: ReadonlyMap<string, LeafReader>,
  count: number,
): object[] {
  const template = Object.fromEntries(columns.map(({ element }) => [element.name, null]));
  const rows = Array.from({ length: count }, (): Record<string, unknown> => ({ ...template }));
  for (const column of columns) {
    const values = columnValues(root, column, readers);
    if (values.length !== count) throw new Error('the levels of a nested column do not fit its rows');
    for (let row = 0; row < count; row++) rows[row]![column.element.name] = values[row];
  }
  return rows;
}
