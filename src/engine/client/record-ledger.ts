import { MAX_EXAMPLES, type ProblemTally } from '../../batch/problems.ts';
import { fromErrorData, WhistlerError } from '../../common/errors.ts';
import type { Warning } from '../../common/warnings.ts';
import { counted, formatCount } from '../../common/wording.ts';
import type { PieceReport } from '../../sources/formats/piece-reading.ts';
import type { Piece } from '../../sources/partitions/source.ts';
import type { Cursor } from '../plan/partition-result.ts';
import type { ScanReport } from '../plan/task.ts';

interface FileAccount {
  readonly unit: string;
  posts: number;
  emptyTexts: number;
  /** The records of parts that held no wanted post. */
  unread: number;
  readonly problems: Map<string, ProblemTally>;
}

/** A file is refused if more than this share of its records fail. If only a few fail, the threshold is one half. */
const FAILING_SHARE = 0.1;
const FEW_RECORDS = 100;

/** Sorts a file's problems by their code, because the order in which they were found depends on the partitions. */
function talliesOf({ problems }: FileAccount): ProblemTally[] {
  return [...problems.keys()].sort().map((code) => problems.get(code)!);
}

function describe(file: string, { unit }: FileAccount, { kind, count, examples }: ProblemTally, of = ''): string {
  const places = examples.map(({ line, detail }) => (line === undefined ? detail : `${unit} ${line}: ${detail}`));
  return `${file}: ${counted(count, 'record')}${of} ${kind.outcome} (${places.join('; ')}${count > examples.length ? '; …' : ''}).`;
}

function emptyTextWarnings(file: string, { posts, emptyTexts }: FileAccount): Warning[] {
  if (emptyTexts * 2 <= posts) return [];
  const message = `${file}: the text is empty in ${formatCount(emptyTexts)} of the ${counted(posts, 'post')} read. If the text is in another column, name it with --text.`;
  return [{ code: 'EMPTY_TEXTS', message, file, count: emptyTexts }];
}

/**
 * Keeps count of the records and problems of a pass. A task knows lines only from its own start, so the ledger adds the
 * earlier partitions' line counts to give each problem its line in the file.
 */
export class Ledger {
  cursor: Cursor;
  readonly #accounts = new Map<string, FileAccount>();

  constructor(cursor: Cursor = { line: 1 }) {
    this.cursor = cursor;
  }

  /** Adds the report of a task whose start has been confirmed, and throws if that task failed. */
  enter(pieces: readonly Piece[], { pieces: reports, failure }: ScanReport): void {
    let start = '';
    reports.forEach((report, index) => {
      const piece = pieces[index]!;
      const firstLine = piece.file === this.cursor.file ? this.cursor.line : piece.firstLine;
      const unit = piece.unit ?? 'line';
      start ||= `${piece.file}, the partition from ${unit} ${firstLine}`;
      if (failure && index === reports.length - 1) {
        const place = failure.at?.line === undefined ? start : `${piece.file}, ${unit} ${firstLine + failure.at.line}`;
        throw fromErrorData(failure.at ? { ...failure, message: `${place}: ${failure.message}` } : failure);
      }
      this.#count(piece, report, firstLine);
      this.cursor = { file: piece.file, line: firstLine + report.lines, position: report.next };
    });
  }

  warnings(): Warning[] {
    return [...this.#accounts].flatMap(([file, account]) => [
      ...talliesOf(account).map((tally) => ({
        code: tally.kind.code,
        message: describe(file, account, tally),
        file,
        count: tally.count,
        lines: tally.examples.flatMap(({ line }) => line ?? []),
      })),
      ...emptyTextWarnings(file, account),
    ]);
  }

  /** Throws if so much of a file failed that it was probably misread. */
  judge(): void {
    for (const [file, account] of this.#accounts) {
      const tallies = talliesOf(account);
      const records = tallies.reduce(
        (sum, { kind, count }) => sum + (kind.skips ? count : 0),
        account.posts + account.unread,
      );
      for (const tally of tallies) {
        const share = tally.count / records;
        if (!tally.kind.remedy || tally.kind.isTolerated || share <= (tally.count < FEW_RECORDS ? 0.5 : FAILING_SHARE))
          continue;
        const problem = describe(file, account, tally, ` of ${formatCount(records)}`);
        throw new WhistlerError(
          'UNKNOWN_FORMAT',
          `${problem} That is too many to trust the rest. ${tally.kind.remedy}`,
        );
      }
    }
  }

  #count(
    { file, unit = 'line', reader }: Piece,
    { posts, emptyTexts = 0, problems }: PieceReport,
    firstLine: number,
  ): void {
    const accountOf = (name: string): FileAccount => {
      if (!this.#accounts.has(name))
        this.#accounts.set(name, { unit, posts: 0, emptyTexts: 0, unread: 0, problems: new Map() });
      return this.#accounts.get(name)!;
    };
    accountOf(file).posts += posts;
    accountOf(file).emptyTexts += emptyTexts;
    if (reader.format === 'skipped') accountOf(file).unread += reader.lines;
    for (const { kind, count, examples } of problems) {
      const account = accountOf(kind.place ?? file);
      const tally = account.problems.get(kind.code) ?? { kind, count: 0, examples: [] };
      account.problems.set(kind.code, tally);
      tally.count += count;
      for (const { line, detail } of examples.slice(0, MAX_EXAMPLES - tally.examples.length)) {
        tally.examples.push({ line: line === undefined ? line : firstLine + line, detail });
      }
    }
  }
}
