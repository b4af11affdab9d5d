// Handles records as JavaScript objects. This is slower than the kernel, and is used for values that it cannot reach.
import type { Kernel } from '../../../wasm/kernel.ts';
import { writeStrings } from '../../../wasm/spans.ts';
import type { Json } from '../../layouts/layout.ts';
import type { Cells } from '../../mapping/mapping.ts';

/** The wildcard that matches every key in a path to records. */
export const ANY_KEY = '*';

const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?$)|-?\d[\d.eE+-]*|NaN|-?Infinity|,\s*(?=[\]}]|$)|[\0\ufeff]/gs;

/** Starts a string that stands for a number as it was written, such as `1.50`. Unicode keeps it for internal use. */
const AS_WRITTEN = '\ufdd0';
const WRITTEN_NUMBERS = /"\ufdd0(-?\d[\d.eE+-]*)"/g;
const WRITTEN_INFINITIES = /"\ufdd0(-?Infinity)"/g;
const LONG_INTEGER = /[:,[]\s*-?\d{16}/;
const LONG_VALUE = /(\w": ?)(-?\d{16,})(?=[,}])/g;

const isRespelled = (number: string): boolean =>
  String(Number(number)) !== number && /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(number);

function parseLeniently(text: string, respell: (number: string) => string): Json {
  const strict = text.replace(TOKENS, (token) => {
    if (token[0] === '"') return token.replace(/[^ -\uffff]/g, (control) => JSON.stringify(control).slice(1, -1));
    if (/^-?\d/.test(token)) return /^-?\d{16,}$/.test(token) ? `"${token}"` : respell(token);
    // JavaScript reads a number that is too large as infinity.
    if (token.endsWith('Infinity')) return ` ${token.replace('Infinity', '1e999')} `;
    return token === 'NaN' ? 'null' : '';
  });
  return JSON.parse(strict);
}

/** Parses JSON as leniently as the kernel does. Long integers become strings, so that they keep every digit. */
export function parseExactly(text: string): Json {
  // If this quotes a number inside a string, the result is not valid JSON.
  const quotedIds = text.replace(LONG_VALUE, '$1"$2"');
  try {
    if (text[0] === '{' && !LONG_INTEGER.test(quotedIds)) return JSON.parse(quotedIds);
  } catch {
    // The lenient way is slower, and decides.
  }
  return parseLeniently(text, (number) => number);
}

/** Like `parseExactly`, but `cellText` then gives each number as it was written, as the kernel does. */
export const parseAsWritten = (text: string): Json =>
  parseLeniently(text, (number) => (isRespelled(number) ? `"${AS_WRITTEN}${number}"` : number));

/** Like `parseExactly`, and faster for a text without long integers. */
export const parseAccounts = (text: string): Json => (LONG_INTEGER.test(text) ? parseExactly : parseQuickly)(text);

/** Parses faster than `parseExactly`, but may round long integers. Use it when no id is needed. */
export function parseQuickly(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return parseExactly(text);
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** The distinct keys of some objects, in the order in which they first appear. */
export function keysIn(objects: readonly object[]): string[] {
  const keys = new Set<string>();
  for (const object of objects) for (const key of Object.keys(object)) keys.add(key);
  return [...keys];
}

/** The objects at a path of keys. A list at any step is searched item by item. */
export function recordsAt(value: unknown, keys: readonly string[]): Record<string, unknown>[] {
  const records: Record<string, unknown>[] = [];
  const visit = (item: unknown, depth: number): void => {
    const key = keys[depth];
    if (Array.isArray(item)) for (const inner of item) visit(inner, depth);
    else if (!isObject(item)) return;
    else if (key === undefined) records.push(item);
    else if (key === ANY_KEY) visit(Object.values(item), depth + 1);
    else if (Object.hasOwn(item, key)) visit(item[key], depth + 1);
  };
  visit(value, 0);
  return records;
}

/** Returns a function that finds the value at a dotted path; a number picks from a list. */
export function getterOf(path: string): (record: object) => unknown {
  const keys = path.split('.');
  const step = (value: Json, key: string): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? value[key] : undefined;
  return (record) => (Object.hasOwn(record, path) ? (record as Json)[path] : keys.reduce(step, record));
}

/** Like `JSON.stringify`, which would write null for infinity. This writes `Infinity`, as Python does and our parsers read. */
export function stringifyLeniently(value: unknown, replace: (item: unknown) => unknown): string {
  let hasInfinity = false;
  const json = JSON.stringify(value, (_, item) => {
    if (item !== Infinity && item !== -Infinity) return replace(item);
    hasInfinity = true;
    return AS_WRITTEN + item;
  });
  return hasInfinity ? json.replace(WRITTEN_INFINITIES, '$1') : json;
}

/** Gives valid JSON, because users parse a cell that holds a list or an object. Parsers read `1e999` as infinity. */
export function stringify(value: unknown): string {
  const json = JSON.stringify(value, (_, item) => {
    if (item === Infinity || item === -Infinity) return AS_WRITTEN + item;
    return typeof item === 'bigint' ? String(item) : item;
  });
  const plain = (_: string, number: string): string => String(Number(number)).replace('Infinity', '1e999');
  return json.replace(WRITTEN_NUMBERS, plain).replace(WRITTEN_INFINITIES, plain);
}

/**
 * Converts a value to a cell's text. An integer too large to be exact gets an exponent, so that rounding is visible.
 */
export function cellText(value: unknown): string {
  if (typeof value === 'string')
    return value[0] === AS_WRITTEN && /^.-?\d[\d.eE+-]*$/.test(value) ? value.slice(1) : value;
  if (value === undefined || value === null || Number.isNaN(value)) return '';
  if (value instanceof Date) return value.toJSON() ?? '';
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
  return typeof value === 'object' ? stringify(value) : String(value);
}

export function objectCells(kernel: Kernel, records: readonly object[], lineOf: (row: number) => number): Cells {
  return {
    size: records.length,
    isUtf8: true,
    spans(column, first, count) {
      const valueIn = getterOf(column);
      return writeStrings(
        kernel,
        records.slice(first, first + count).map((record) => cellText(valueIn(record))),
      );
    },
    lineOf,
  };
}
