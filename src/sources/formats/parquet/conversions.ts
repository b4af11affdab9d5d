// hyparquet rounds decimals, leaves bytes as arrays, and reads times without a zone as UTC. This file finds such values
// at any depth of a schema, so that they are converted here instead.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { bytesAsText, decimalOf, exactDecimal } from './values.ts';

type Converter = (value: never) => unknown;
type ValueConverter = (value: unknown) => unknown;

const OPAQUE_TYPES = ['BSON', 'INTERVAL'];

/** Whether the library would return the bytes of the column as they are, or refuse to read it. */
export function holdsBytes({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  const annotation = converted ?? logical?.type;
  return !!type?.endsWith('BYTE_ARRAY') && (!annotation || annotation === 'ENUM' || OPAQUE_TYPES.includes(annotation));
}

export function isWallClock({ converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  return converted === 'DATE' || (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC);
}

function isUnsigned32({ converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  return converted === 'UINT_32' || (logical?.type === 'INTEGER' && logical.bitWidth === 32 && !logical.isSigned);
}

function rawConverter(element: SchemaElement): Converter | undefined {
  const decimal = decimalOf(element);
  if (decimal) return (unscaled: number | bigint | Uint8Array) => exactDecimal(unscaled, decimal.scale);
  if (isUnsigned32(element)) return (value: number | bigint) => Number(BigInt.asUintN(32, BigInt(value)));
  return holdsBytes(element) ? bytesAsText : undefined;
}

/** Changes `element` so that the library returns what the converter needs. */
function leafConverter(element: SchemaElement): Converter | undefined {
  if (isWallClock(element)) return (date: Date) => date.toJSON()?.slice(0, -1);
  const convert = rawConverter(element);
  if (convert) element.converted_type = element.logical_type = undefined;
  return convert;
}

/** Converts the values of a struct or a map in place. */
function entriesConverter(converterFor: (key: string) => ValueConverter | undefined): Converter {
  return (object: Record<string, unknown>) => {
    for (const key of Object.keys(object)) {
      const convert = converterFor(key);
      if (convert) object[key] = convert(object[key]);
    }
    return object;
  };
}

function groupConverter({ element, children }: SchemaTree): Converter | undefined {
  if (element.logical_type?.type === 'VARIANT') return undefined;
  const [repeated] = children as [SchemaTree];
  const isWrapper = children.length === 1 && repeated.element.repetition_type === 'REPEATED';
  if (isWrapper && element.converted_type === 'LIST' && repeated.children.length <= 1) {
    return converterOf(repeated.children[0] ?? repeated);
  }
  if (isWrapper && element.converted_type === 'MAP' && repeated.children.length === 2) {
    const [key, value] = repeated.children as [SchemaTree, SchemaTree];
    if (holdsBytes(key.element)) key.element.converted_type = 'UTF8';
    const convert = converterOf(value);
    return convert && entriesConverter(() => convert);
  }
  const converters = convertersByName(children);
  return converters.size > 0 ? entriesConverter((name) => converters.get(name)) : undefined;
}

function converterOf(column: SchemaTree): ValueConverter | undefined {
  const convert = column.children.length > 0 ? groupConverter(column) : leafConverter(column.element);
  if (!convert) return undefined;
  return function convertAll(value: unknown): unknown {
    if (value === null || value === undefined) return value;
    return Array.isArray(value) ? value.map(convertAll) : convert(value as never);
  };
}

function convertersByName(columns: readonly SchemaTree[]): Map<string, ValueConverter> {
  const converters = new Map<string, ValueConverter>();
  for (const column of columns) {
    const convert = converterOf(column);
    if (convert) converters.set(column.element.name, convert);
  }
  return converters;
}

/** Returns a copy of a column's schema to give the library, and the converter for the values that it then returns. */
export function planConversion(column: SchemaTree): { raw: SchemaTree; converter: ValueConverter } {
  const raw = structuredClone(column);
  return { raw, converter: converterOf(raw) ?? ((value) => value) };
}
