import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { messageOf, systemCode, WhistlerError } from '../../common/errors.ts';
import type { Warning } from '../../common/warnings.ts';
import type { Progress } from '../../engine/client/events.ts';
import type { RunOptions } from '../../engine/client/run-context.ts';
import { titleOf } from '../../report/gather/provenance.ts';
import type { CorpusFacts, Status } from '../answers.ts';
import { LIMITS } from '../limits.ts';
import { Corpus, type Input } from './corpus.ts';
import { pageMessage } from './messages.ts';
import { routes } from './routes.ts';

const LOOPBACK = '127.0.0.1';
/** With the same port at each start, bookmarks keep working. */
const USUAL_PORT = 7807;
const TOKEN_BYTES = 24;

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), 'listening');
  } catch (cause) {
    if (port === undefined) return listen(server, 0);
    const reason = systemCode(cause) === 'EADDRINUSE' ? 'another program uses it' : messageOf(cause);
    throw new WhistlerError(
      'INVALID_OPTION',
      `Cannot listen on port ${port}: ${reason}. Give another with --port, or 0 for any.`,
      { cause },
    );
  }
}

/** The server of the page. It answers from the start, and tells how far the reading has come. */
export class Explorer {
  corpus: Corpus | undefined;
  readonly #token = randomBytes(TOKEN_BYTES).toString('hex');
  readonly #start = randomUUID();
  readonly #server = createServer(getRequestListener(routes(this.#token, this).fetch));
  readonly #warnings = new Set<string>();
  #title = 'Posts';
  #progress: Pick<Progress, 'bytes' | 'totalBytes' | 'posts'> = { bytes: 0, totalBytes: 0, posts: 0 };
  #error: string | undefined;

  /** Returns the address to open. Without a port, it takes the usual one if that is free. */
  async listen(port: number | undefined): Promise<string> {
    this.#server.maxConnections = LIMITS.connections;
    await listen(this.#server, port);
    return `http://${LOOPBACK}:${(this.#server.address() as AddressInfo).port}/?token=${this.#token}`;
  }

  get status(): Status {
    const common = { title: this.#title, warnings: [...this.#warnings] };
    if (this.#error !== undefined) return { ...common, state: 'failed', error: this.#error };
    return this.corpus
      ? { ...common, state: 'ready', start: this.#start, corpus: this.corpus.facts }
      : { ...common, state: 'reading', ...this.#progress };
  }

  warn({ message }: Warning): void {
    this.#warnings.add(pageMessage(message));
  }

  async read(input: Input, options: RunOptions): Promise<CorpusFacts> {
    this.#title = titleOf(input.posts.plan);
    const onProgress = (progress: Progress): void => {
      const { bytes, totalBytes, posts } = progress;
      this.#progress = { bytes, totalBytes, posts };
      options.onProgress?.(progress);
    };
    this.corpus = await Corpus.read(input, { ...options, onProgress });
    return this.corpus.facts;
  }

  fail(error: unknown): void {
    this.#error = messageOf(error);
  }

  /** Dropping the connections also cancels their work. */
  close(): void {
    this.#server.close().closeAllConnections();
  }
}
