import type { IdScope } from '../../batch/ids.ts';
import { WhistlerError } from '../../common/errors.ts';
import type { Warning } from '../../common/warnings.ts';
import { counted } from '../../common/wording.ts';
import type { FileIdentity } from '../io/file-identity.ts';
import { isStandard, unknownField } from '../mapping/fields.ts';
import type { PostFile } from '../opening/post-file.ts';
import { packParts, partitionOf, SENT_BYTES } from './packed-parts.ts';
import type { Partition, PartitionRequest, Piece, Source } from './source.ts';
import { type Cut, cutEvenly } from './split-evenly.ts';

/** A compressed text goes to one task only if it is at most this share of the source, and this many partitions' worth. */
const MAX_WHOLE_SHARE = 2 / 3;
const MAX_WHOLE_PARTITIONS = 2;

function rangePiece({ item: { name, firstLine, unit, ranges }, start, end }: Cut<PostFile>): Piece {
  const { file, reader, start: base } = ranges!;
  return {
    file: name,
    firstLine,
    unit,
    reader,
    range: { file, start: base + start, end: base + end, isExact: start === 0 },
  };
}

const recordBytes = ({ ranges }: PostFile): number => ranges!.file.size - ranges!.start;
const totalBytes = (files: readonly PostFile[]): number => files.reduce((total, file) => total + file.bytes, 0);
const weightOf = ({ parts, bytes }: PostFile): number =>
  parts?.list.reduce((total, { weight }) => total + weight, 0) ?? bytes;
const totalWeight = (files: readonly PostFile[]): number => files.reduce((total, file) => total + weightOf(file), 0);
const isChanged = (error: unknown): boolean => error instanceof WhistlerError && error.code === 'FILE_CHANGED';

function idScopeOf(files: readonly PostFile[]): IdScope | undefined {
  const numbered = files.filter(({ idScope }) => idScope === 'file').length;
  if (numbered > 1) return 'file';
  if (files.some(({ idScope }) => idScope === 'chat')) return 'chat';
  return numbered === 1 ? 'part' : undefined;
}

/**
 * How a file reaches the workers: they read its byte ranges or its parts, or the client sends its parts as they are
 * stored, or the client streams it in chunks.
 */
type Route = 'ranges' | 'parts' | 'sent parts' | 'stream';

/** One file that the client streams, or consecutive files that take another route. */
interface FileGroup {
  readonly files: PostFile[];
  readonly route: Route;
  /** The group's share of the requested partitions. */
  readonly share: number;
}

export interface OpenedFiles {
  readonly files: readonly PostFile[];
  readonly paths: readonly string[];
  /** Warnings about the load as a whole. Each file has its own too. */
  readonly warnings: readonly Warning[];
  readonly release: (() => void) | undefined;
}

/** Files laid end to end. A partition may hold several small files, or a part of a large one. */
export class FileSource implements Source {
  readonly description: string;
  readonly paths: readonly string[];
  readonly bytes: number;
  readonly weight: number;
  readonly fields: readonly string[];
  readonly warnings: readonly Warning[];
  readonly files: readonly PostFile[];
  readonly marksPlatform: boolean;
  readonly idScope: IdScope | undefined;
  readonly isStreamed: boolean;
  /** Removes the temporary copies that the source reads, if there are any. */
  readonly release: (() => void) | undefined;
  readonly #filled: readonly PostFile[];
  /** The files that workers may be given to read. */
  readonly #routed: readonly PostFile[];
  readonly #fullWeight: number;
  /** Whether workers can read each file. It is checked once, so that the partitions stay the same from run to run. */
  readonly #readByWorkers = new Map<PostFile, boolean>();
  /** What each streamed file turned out to hold, once it was read to its end. */
  readonly #streamed = new Map<PostFile, { chunks: number; canSplit: boolean }>();

  constructor({ files, paths, warnings, release }: OpenedFiles) {
    this.release = release;
    this.files = files;
    this.marksPlatform = files.some((file) => file.marksPlatform);
    this.idScope = idScopeOf(files);
    this.#filled = files.filter((file) => file.fields.length > 0);
    this.description = files.length === 1 ? files[0]!.name : counted(files.length, 'file');
    this.paths = paths;
    this.bytes = totalBytes(this.#filled);
    this.#fullWeight = totalWeight(this.#filled);
    const routed = this.#filled.filter((file) => this.#routeOf(file, 1) !== 'stream');
    this.isStreamed = routed.length === 0;
    this.weight = this.isStreamed ? this.bytes : this.#fullWeight;
    this.#routed = routed;
    this.fields = [...new Set([...this.#filled.flatMap((file) => file.fields), 'text'])];
    this.warnings = [...warnings, ...files.flatMap((file) => file.warnings)];
  }

  requireField(field: string): void {
    const lacking = this.#filled.find(
      (file) => !file.fields.includes(field) && (isStandard(field) || !file.offers(field)),
    );
    if (lacking) throw unknownField(lacking.name, field, lacking.columns);
  }

  /** The most partitions that leave every compressed text whole, so that the workers unpack them side by side. */
  get maxPartitionsOfWholeTexts(): number {
    const texts = this.#routed.filter(({ parts }) => parts?.isWholeText);
    const largest = texts.reduce((most, file) => Math.max(most, weightOf(file)), 0);
    return texts.length === 0
      ? Number.POSITIVE_INFINITY
      : Math.ceil((MAX_WHOLE_PARTITIONS * this.#fullWeight) / largest) - 1;
  }

  partitionCount(requested: number): number {
    if (this.#filled.length === 0) return requested;
    return this.#groups(requested).reduce((total, { files, route, share }) => {
      if (route === 'ranges') return total + share;
      if (route !== 'stream') return total + packParts(files, share, route === 'sent parts').length;
      const [file] = files;
      const seen = this.#streamed.get(file!);
      if (!seen) return total + share;
      return total + (seen.canSplit ? Math.max(seen.chunks, share) : seen.chunks);
    }, 0);
  }

  async *partitions(request: PartitionRequest): AsyncGenerator<Partition> {
    await this.#askWorkers(request);
    for (const { files, route, share } of this.#groups(request.count)) {
      if (route === 'stream') yield* this.#streamedPartitions(files[0]!, share, request);
      else if (route === 'ranges')
        for (const cuts of cutEvenly(files, recordBytes, share)) yield { pieces: cuts.map(rangePiece), inputs: [] };
      else {
        const isSent = route === 'sent parts';
        for (const pack of packParts(files, share, isSent)) yield await partitionOf(pack, request, isSent);
      }
    }
  }

  /** Asks about all the files at once, so that an executor can put the questions in one message. */
  async #askWorkers({ workersCanRead }: PartitionRequest): Promise<void> {
    const files = this.#routed.filter((file) => !this.#readByWorkers.has(file));
    // The members of an archive share one file.
    const questions = new Map<FileIdentity, Promise<boolean>>();
    const ask = (file: FileIdentity): Promise<boolean> =>
      questions.get(file) ?? questions.set(file, workersCanRead(file)).get(file)!;
    const answers = await Promise.allSettled(files.map(({ ranges, parts }) => ask((ranges ?? parts)!.file)));
    for (const [index, answer] of answers.entries()) {
      const file = files[index]!;
      // Parts are sent if a worker has another file under the path. Reading them shows if the client's file changed.
      if (answer.status === 'rejected' && !(file.parts && isChanged(answer.reason))) throw answer.reason;
      this.#readByWorkers.set(file, answer.status === 'fulfilled' && answer.value);
    }
  }

  #routeOf(file: PostFile, requested: number): Route {
    const isShared = this.#readByWorkers.get(file) !== false;
    if (file.ranges && isShared) return 'ranges';
    if (!file.parts) return 'stream';
    const limit = this.#fullWeight * Math.min(MAX_WHOLE_SHARE, MAX_WHOLE_PARTITIONS / requested);
    if (file.parts.isWholeText && (weightOf(file) > limit || (!isShared && file.bytes > SENT_BYTES))) return 'stream';
    return isShared ? 'parts' : 'sent parts';
  }

  /** Shares the partitions out by size. Every group gets at least one. */
  #groups(requested: number): FileGroup[] {
    const groups: Omit<FileGroup, 'share'>[] = [];
    for (const file of this.#filled) {
      const route = this.#routeOf(file, requested);
      if (route !== 'stream' && groups.at(-1)?.route === route) groups.at(-1)!.files.push(file);
      else groups.push({ files: [file], route });
    }
    let weight = 0;
    const partitionsSoFar = (): number => Math.round((requested * weight) / this.#fullWeight);
    return groups.map((group) => {
      const before = partitionsSoFar();
      weight += totalWeight(group.files);
      return { ...group, share: Math.max(partitionsSoFar() - before, 1) };
    });
  }

  /** Each chunk is a partition. A stream's length is known only at its end, so its last chunk makes up the share. */
  async *#streamedPartitions(file: PostFile, share: number, request: PartitionRequest): AsyncGenerator<Partition> {
    const { name, firstLine, unit } = file;
    const seen = { chunks: 0, canSplit: false };
    for await (const { reader, bytes, sourceBytes, split } of file.chunks(request.fields, request.signal)) {
      const missing = share - seen.chunks++;
      const total = bytes.length;
      seen.canSplit = split !== undefined;
      for (const part of split && missing > 1 ? split(missing) : [bytes]) {
        const piece = {
          file: name,
          firstLine,
          unit,
          reader,
          sourceBytes: sourceBytes * (total ? part.length / total : 1),
        };
        yield part.length === 0 && split ? { pieces: [], inputs: [] } : { pieces: [piece], inputs: [part] };
      }
    }
    this.#streamed.set(file, seen);
  }
}
