import { MAX_EXAMPLES, type ProblemKind, type ProblemTally } from '../../batch/problems.ts';
import { RecordError } from '../../common/errors.ts';
import type { Meter } from '../../common/meter.ts';
import type { Kernel } from '../../wasm/kernel.ts';
import { type ByteInput, fileInput, memoryInput } from '../io/byte-input.ts';
import type { RowTest } from '../layouts/layout.ts';
import type { PieceOf } from '../partitions/piece.ts';

/** The outcome of reading a piece. Lines count from 0 at the piece's first record. */
export interface PieceReport {
  /** For a byte range, `first` is the offset of its first record, and `next` that of the record after its last. */
  first?: number;
  next?: number;
  lines: number;
  posts: number;
  /** How many of the posts have no text. They are counted only if the texts are read. */
  emptyTexts?: number;
  readonly problems: ProblemTally[];
}

export const emptyReport = (): PieceReport => ({ lines: 0, posts: 0, problems: [] });

export interface ReadingContext {
  readonly kernel: Kernel;
  readonly meter: Meter;
  /** The fields that the plan uses. */
  readonly fields: readonly string[];
  /** Whether posts leave the task whole, to be written or shown. */
  readonly keepsPosts?: boolean;
  readonly strict: boolean;
  readonly signal?: AbortSignal;
}

/** A reader's tools for one piece. */
export class Reading {
  /** Set if the file's layout passes over some rows. */
  rowTest: RowTest | undefined;
  /** Set if the piece's bytes come from a stream. */
  input: ByteInput | undefined;
  readonly piece: PieceOf<unknown>;
  readonly context: ReadingContext;
  /** The piece's bytes. This is empty for a byte range, which is read from its file. */
  readonly segments: Iterable<Uint8Array>;
  readonly report: PieceReport;

  constructor(
    piece: PieceOf<unknown>,
    segments: Iterable<Uint8Array>,
    context: ReadingContext,
    report = emptyReport(),
  ) {
    this.report = report;
    this.piece = piece;
    this.segments = segments;
    this.context = context;
  }

  openBytes(): ByteInput {
    if (this.input) return this.input;
    if (this.piece.range) return fileInput(this.piece.range.file);
    const [chunk = new Uint8Array()] = this.segments;
    return memoryInput(chunk);
  }

  readonly note = (kind: ProblemKind, line: number | undefined, detail: () => string): void => {
    if (this.context.strict && kind.remedy) throw new RecordError('BAD_RECORD', `${detail()}. ${kind.remedy}`, line);
    let tally = this.report.problems.find((known) => known.kind.code === kind.code && known.kind.place === kind.place);
    if (!tally) {
      tally = { kind, count: 0, examples: [] };
      this.report.problems.push(tally);
    }
    tally.count++;
    if (tally.examples.length < MAX_EXAMPLES) tally.examples.push({ line, detail: detail() });
  };
}
