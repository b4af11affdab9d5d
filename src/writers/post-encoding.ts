import { csvFormat } from './csv.ts';
import { JSON_ARRAY, JSON_LINES } from './json.ts';
import type { LineFormat } from './lines.ts';

const ENCODED_FORMATS = ['csv', 'json', 'jsonl', 'parquet'] as const;

/** A format in which workers write posts. The client writes the other formats row by row. */
export interface PostEncoding {
  readonly format: (typeof ENCODED_FORMATS)[number];
  readonly raw: boolean;
}

export function postEncoding(name: string, raw = false): PostEncoding | undefined {
  const format = ENCODED_FORMATS.find((one) => one === name);
  return format && { format, raw };
}

/** Undefined for Parquet. */
export function lineFormatOf({ format, raw }: PostEncoding): LineFormat | undefined {
  return { csv: csvFormat(raw), json: JSON_ARRAY, jsonl: JSON_LINES, parquet: undefined }[format];
}
