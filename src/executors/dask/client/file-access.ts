import { closeSync } from 'node:fs';
import { urlToHttpOptions } from 'node:url';
import { WhistlerError } from '../../../common/errors.ts';
import { type FileIdentity, openUnchanged } from '../../../sources/io/file-identity.ts';
import type { Bridge } from './bridge.ts';

interface Finding {
  readonly isShared: boolean;
  /** The workers that have another file under the path. */
  readonly differing: readonly string[];
}

/** The questions that one run asks in one tick. */
interface Round {
  readonly servers: Map<string, Promise<boolean>>;
  /** The last one may have room for more paths. */
  readonly batches: { readonly paths: string[]; readonly findings: Promise<Finding[]> }[];
  /** Each batch waits for the one before, so that its time limit is its own. */
  last: Promise<unknown>;
}

const PATHS_AT_ONCE = 200;

/** Finds out whether the workers can read a file by themselves. It asks about many files at once. */
export class FileAccess {
  readonly #connection: () => Bridge;
  readonly #rounds = new Map<AbortSignal, Round>();

  constructor(connection: () => Bridge) {
    this.#connection = connection;
  }

  async canRead(file: FileIdentity, signal: AbortSignal): Promise<boolean> {
    if (file.remote) return this.#canReach(file.remote.request.origin, signal);
    const { isShared, differing } = await this.#findingFor(file.path, signal);
    // The bridge compared the workers' files with the client's current file, so check that it is the one loaded.
    closeSync(openUnchanged(file));
    if (differing.length === 0) return isShared;
    throw new WhistlerError(
      'FILE_CHANGED',
      `The worker ${differing[0]} has a different file at ${file.path}: its size, modification time or content is not the client's. Copy it there with its times (rsync -t), or remove it there so that the client sends it.`,
    );
  }

  #round(signal: AbortSignal): Round {
    if (!this.#rounds.has(signal)) {
      const last = Promise.resolve().then(() => this.#rounds.delete(signal));
      this.#rounds.set(signal, { servers: new Map(), batches: [], last });
    }
    return this.#rounds.get(signal)!;
  }

  async #findingFor(path: string, signal: AbortSignal): Promise<Finding> {
    const round = this.#round(signal);
    if ((round.batches.at(-1)?.paths.length ?? PATHS_AT_ONCE) === PATHS_AT_ONCE) {
      const paths: string[] = [];
      const findings = round.last.then(() => this.#ask<Finding[]>({ op: 'canRead', paths }, signal));
      round.batches.push({ paths, findings });
      round.last = findings;
    }
    const { paths, findings } = round.batches.at(-1)!;
    const index = paths.push(path) - 1;
    return (await findings)[index]!;
  }

  #canReach(origin: string, signal: AbortSignal): Promise<boolean> {
    const { servers } = this.#round(signal);
    if (!servers.has(origin)) {
      const { protocol, hostname: host, port = protocol === 'https:' ? 443 : 80 } = urlToHttpOptions(new URL(origin));
      servers.set(origin, this.#ask({ op: 'canReach', host, port }, signal));
    }
    return servers.get(origin)!;
  }

  async #ask<Value>(request: object, signal: AbortSignal): Promise<Value> {
    return (await this.#connection().ask<Value>(request, { signal })).value;
  }
}
