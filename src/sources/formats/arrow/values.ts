// Turns Arrow's decimals, bytes and typed lists, at any depth, into values that JSON holds without loss.
import { type DataType, type Field, Type } from '@uwdata/flechette';
import { uniqueNames } from '../../mapping/fields.ts';
import { bytesAsText, exactDecimal } from '../parquet/values.ts';

type Converter = (value: never) => unknown;
type ValueConverter = (value: unknown) => unknown;

/** A decimal has at most 76 digits, so only a damaged file has a scale beyond this. */
const MAX_SCALE = 1000;

function decimalConverter(scale: number): Converter {
  if (Math.abs(scale) > MAX_SCALE) throw new Error(`a decimal has the scale ${scale}`);
  const factor = 10n ** BigInt(Math.max(-scale, 0));
  return (unscaled: number | bigint) => exactDecimal(BigInt(unscaled) * factor, Math.max(scale, 0));
}

/** Converts the values of a struct, or of a row. */
export function structConverter(
  fields: readonly Field[],
): (struct: Record<string, unknown>) => Record<string, unknown> {
  const names = uniqueNames(fields.map(({ name }) => name));
  const converters = fields.map(({ type }, index) => [names[index]!, converterOf(type)] as const);
  return (struct) => Object.fromEntries(converters.map(([name, convert]) => [name, convert(struct[name])]));
}

function presentConverter(type: DataType): Converter | undefined {
  switch (type.typeId) {
    case Type.Decimal:
      return decimalConverter(type.scale);
    case Type.Binary:
    case Type.LargeBinary:
    case Type.FixedSizeBinary:
    case Type.BinaryView:
      return bytesAsText;
    case Type.Dictionary:
      return converterOf(type.dictionary);
    case Type.RunEndEncoded:
      return converterOf(type.children[1]!.type);
    case Type.Struct:
      return structConverter(type.children);
    case Type.Map: {
      const [key, value] = (type.children[0]!.type as { children: Field[] }).children.map((one) =>
        converterOf(one.type),
      );
      return (entries: [unknown, unknown][]) => entries.map((entry) => [key!(entry[0]), value!(entry[1])]);
    }
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
    case Type.ListView:
    case Type.LargeListView: {
      const convert = converterOf(type.children[0]!.type);
      return (items: ArrayLike<unknown>) => Array.from(items, convert);
    }
    default:
      return undefined;
  }
}

function converterOf(type: DataType): ValueConverter {
  const convert = presentConverter(type);
  return (value) => (convert && value !== null && value !== undefined ? convert(value as never) : value);
}
