// Stages that make rows, exchange them by key, and bring them to the client.

import type { KeyOperator } from '../../operators/keyed/key-operator.ts';
import { KEY_OPERATORS, type KeyOperatorName } from '../../operators/keyed/key-operators.ts';
import type { ColumnTypes, Row, RowLayout } from '../../operators/rows/layout.ts';
import type { RowSink, TableSink } from '../../operators/sinks/sinks.ts';
import type { TokenRowsSpec } from '../../operators/sinks/token-rows.ts';
import type { Held } from '../../sources/partitions/source.ts';
import { fieldsOfLabel, type LabelSpec } from '../../text/labels.ts';
import type { WrittenRows } from '../client/buckets.ts';
import { readSortedRows } from '../client/read-sorted.ts';
import type { RowStream } from '../plan/row-stream.ts';
import type { DatasetPlan, RowsNode, RowsStage, Scan, Stage } from '../plan/stages.ts';
import { constant, mapStage } from './compose.ts';

type Operator<Name extends KeyOperatorName> = (typeof KEY_OPERATORS)[Name];
type Start<Of> = Of extends { start: infer InScript }
  ? InScript
  : Of extends { startKernel: infer InKernel }
    ? InKernel
    : never;
type OptionsOf<Name extends KeyOperatorName> =
  Start<Operator<Name>> extends (first: never, options: infer Options, ...rest: never) => unknown ? Options : never;

type RowExtractor = TokenRowsSpec['extractor'];

/** What to find in each post, such as `TOKEN_KINDS.hashtags`. */
interface TokenKind extends Pick<Scan, 'name' | 'reads' | 'readsIfPresent'> {
  /** An extractor that needs an earlier result comes from a stage. */
  readonly extractor: RowExtractor | { readonly from: Stage<RowExtractor> };
  readonly width?: number;
}

/**
 * A row for each distinct token of each post. The token is the first column, which must be a text. `sources` says
 * where each other column comes from: a field of the post, null to leave it empty or, for a text column, a label such
 * as the post's day. The posts must have each field that is not `optional`. If a column comes from a date that is not
 * optional, posts without one are left out, with a warning.
 */
export function rowsOfTokens<Columns extends ColumnTypes>(
  dataset: DatasetPlan,
  { name, extractor, reads, readsIfPresent = [], width = 1 }: TokenKind,
  layout: RowLayout<Columns>,
  sources: { readonly [Name in keyof Columns]?: (Columns[Name] extends 'text' ? string | LabelSpec : string) | null },
  { optional = [] }: { readonly optional?: readonly string[] } = {},
): RowsStage<Columns> {
  const [first, ...others] = Object.keys(layout.columns);
  if (layout.columns[first!] !== 'text')
    throw new TypeError(`The column ${first} takes the token, so it must be a text.`);
  if (width !== 1) throw new TypeError('A row takes one token. For n-grams, use rowsOfTuples.');
  const labels = others.map((column): LabelSpec | null => {
    const source: string | LabelSpec | null | undefined = sources[column];
    if (source === undefined) throw new TypeError(`The column ${column} needs a source.`);
    return typeof source === 'string' ? { kind: 'field', field: source } : source;
  });
  const fields = labels.flatMap((label) => (label ? fieldsOfLabel(label) : []));
  const required = fields.flatMap((field) => field.reads).filter((field) => !optional.includes(field));
  const sinkWith = (spec: RowExtractor): TokenRowsSpec => ({
    kind: 'token-rows',
    extractor: spec,
    sources: labels,
    needsDate: required.includes('date'),
    output: { layout },
  });
  const scan = {
    name,
    dataset,
    sink: 'from' in extractor ? { from: mapStage(extractor.from, sinkWith) } : sinkWith(extractor),
    reads: [...reads, ...required],
    readsIfPresent: [
      ...readsIfPresent,
      ...fields.flatMap((field) => [...field.reads, ...(field.readsIfPresent ?? [])]),
    ],
  };
  return { kind: 'scan-rows', scan, layout };
}

/** The rows that a sink of its own writes. They have the layout of the sink's `output`. */
export function rowsOfScan<Columns extends ColumnTypes>(
  scan: Scan<RowSink>,
  layout: RowLayout<Columns>,
): RowsStage<Columns> {
  return { kind: 'scan-rows', scan, layout };
}

/**
 * A row for each entry of a tuple table. `tokens` lists, for each text column, the positions in the tuple that it
 * holds. The last column takes the sum.
 */
export function rowsOfTuples<Columns extends ColumnTypes>(
  scan: Scan<TableSink>,
  layout: RowLayout<Columns>,
  tokens: readonly (readonly number[])[],
): RowsStage<Columns> {
  return { kind: 'table-rows', scan, layout, tokens };
}

/** Brings each key's rows to one task, sorted by their columns, and runs the named key operator on them. */
export function exchange<Name extends KeyOperatorName>(
  input: RowsStage<Operator<Name>['input']['columns']>,
  operator: Name,
  ...[options]: null extends OptionsOf<Name> ? [] : [options: Stage<OptionsOf<Name>>]
): RowsStage<Operator<Name>['output']['columns']> {
  const {
    input: expected,
    output,
  }: Pick<KeyOperator<ColumnTypes, ColumnTypes, never>, 'input' | 'output'> = KEY_OPERATORS[operator];
  // Types cannot tell the order of the columns, and rows in another order would be misread in silence.
  if (JSON.stringify(input.layout) !== JSON.stringify(expected)) {
    throw new TypeError(`The rows do not have the layout that ${operator} takes as its input.`);
  }
  const layout = output as RowLayout<Operator<Name>['output']['columns']>;
  return { kind: 'exchange', input, operator, options: options ?? constant(null), layout };
}

/** The sums of the `counters` of an exchange's tasks. A counter is missing if the exchange had no rows. */
export function countersOf(rows: RowsNode): Stage<Readonly<Partial<Record<string, number>>>> {
  return mapStage(rows as Stage<WrittenRows>, ({ counters = {} }) => counters);
}

/**
 * Streams rows to the client, sorted by their columns. It keeps the first `limit` rows of each key, or of all rows if
 * the layout has no key. A limit of 0 keeps every row. The limit applies where the rows are written, so rows that
 * another stage reads too are computed a second time.
 */
export function sortedRows<Columns extends ColumnTypes>(
  rows: RowsStage<Columns>,
  limit: number,
): Stage<RowStream<Row<Columns, string>>> {
  const runs: Stage<readonly Held[]> = { kind: 'sort', input: { ...rows, limit } };
  return mapStage(runs, (outputs, run) => readSortedRows<Columns>(run, outputs, rows.layout, limit));
}
