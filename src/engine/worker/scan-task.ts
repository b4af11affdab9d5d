import { RecordError, toErrorData } from '../../common/errors.ts';
import { readPiece } from '../../sources/formats/choose-reader.ts';
import { emptyReport, type PieceReport, Reading } from '../../sources/formats/piece-reading.ts';
import { readExtents } from '../../sources/io/read-file.ts';
import type { Piece } from '../../sources/partitions/source.ts';
import type { ScanReport, ScanTask, TaskContext, TaskInput } from '../plan/task.ts';
import { Pipeline } from './pipeline.ts';

async function bytesOf(
  { range, stored, unpacking, reader }: Piece,
  unread: TaskInput[],
  { meter, signal }: TaskContext,
): Promise<TaskInput> {
  if (range || reader.format === 'skipped') return [];
  if (!stored) return unread.shift()!;
  // A row group may be huge, so its reader takes it block by block.
  if (reader.format === 'parquet') return [];
  if (unpacking) return [];
  meter.switchTo('read');
  const bytes = await readExtents(stored.file, stored.extents, signal);
  meter.switchTo('parse');
  return [bytes];
}

async function scanPiece(reading: Reading, pipeline: Pipeline, context: TaskContext): Promise<void> {
  const { kernel, meter } = context;
  for await (const batch of await readPiece(reading)) {
    reading.report.posts += batch.size;
    meter.posts += batch.size;
    meter.switchTo('extract');
    await pipeline.push(batch);
    kernel.releaseScratch();
    if (context.isOverBudget()) meter.during('serialise', () => pipeline.flush());
    await context.checkpoint();
    meter.switchTo('parse');
  }
  meter.bytes += reading.piece.sourceBytes ?? 0;
}

export async function runScan(task: ScanTask, inputs: readonly TaskInput[], context: TaskContext): Promise<ScanReport> {
  const { kernel, meter } = context;
  const pipeline = new Pipeline(task.branches, context);
  const { fields, strict } = task;
  const keepsPosts = task.branches.some(({ sink }) => sink.kind === 'collect' || sink.kind === 'sorted-posts');
  const readingContext = { kernel, meter, fields, keepsPosts, strict, signal: context.signal };
  const unread = [...inputs];
  const pieces: PieceReport[] = [];
  try {
    for (const piece of task.pieces) {
      const report = emptyReport();
      pieces.push(report);
      const segments = await bytesOf(piece, unread, context);
      const reading = new Reading(piece, segments, readingContext, report);
      await scanPiece(reading, pipeline, context);
    }
    meter.switchTo('extract');
    await pipeline.release();
  } catch (error) {
    const at = error instanceof RecordError ? { line: error.line } : undefined;
    return { pieces, summaries: [], matches: [], failure: { ...toErrorData(error), at } };
  }
  meter.switchTo('serialise');
  return { pieces, summaries: pipeline.finish(), matches: pipeline.matches() };
}
