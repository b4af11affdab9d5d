// A call of the library as data, which can be both made and printed.
import type { TweetDataset } from '../../api/dataset.ts';
import { harmlessLines } from '../../writers/harmless.ts';

export interface Call {
  readonly method: string;
  readonly args: readonly unknown[];
}

export const call = (method: string, ...args: unknown[]): Call => ({ method, args });

/** An argument that is a dataset: what these calls make of all the posts. */
export class Selected {
  readonly calls: readonly Call[];

  constructor(calls: readonly Call[]) {
    this.calls = calls;
  }
}

const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Makes each call on the result of the one before. `datasetOf` gives the datasets that the arguments name. */
export function makeCalls<Result>(
  target: object,
  calls: readonly Call[],
  datasetOf: (calls: readonly Call[]) => TweetDataset,
): Result {
  const resolved = (value: unknown): unknown => {
    if (value instanceof Selected) return datasetOf(value.calls);
    if (!isPlain(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, resolved(item)]));
  };
  return calls.reduce(
    (object, { method, args }) => Reflect.apply(Reflect.get(object, method), object, args.map(resolved)),
    target,
  ) as Result;
}

function stringCode(text: string): string {
  return harmlessLines(
    `'${JSON.stringify(text)
      .slice(1, -1)
      .replace(/\\.|'/g, (part) => ({ '\\"': '"', "'": "\\'" })[part] ?? part)}'`,
  );
}

function keyCode(key: string): string {
  if (key === '__proto__') return `['${key}']`;
  return /^[a-z]\w*$/i.test(key) ? key : stringCode(key);
}

/** Returns undefined for a value that says nothing, such as an object of undefined options. */
function valueCode(value: unknown): string | undefined {
  if (value instanceof Selected) return `posts${callsCode(value.calls)}`;
  if (typeof value === 'string') return stringCode(value);
  if (Array.isArray(value)) return `[${value.map(valueCode).join(', ')}]`;
  if (!isPlain(value)) return value === undefined || value instanceof AbortSignal ? undefined : String(value);
  const entries = Object.entries(value).flatMap(([key, item]) => {
    const code = valueCode(item);
    return code === undefined ? [] : `${keyCode(key)}: ${code}`;
  });
  return entries.length === 0 ? undefined : `{ ${entries.join(', ')} }`;
}

export function argumentsCode({ args }: Call): string {
  const codes = args.map(valueCode);
  return codes
    .slice(0, codes.findLastIndex((code) => code !== undefined) + 1)
    .map((code) => code ?? 'undefined')
    .join(', ');
}

export const callsCode = (calls: readonly Call[], separator = ''): string =>
  calls.map((each) => `${separator}.${each.method}(${argumentsCode(each)})`).join('');
