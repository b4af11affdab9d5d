import { signal } from '@preact/signals';
import { type CorpusFacts, type Failure, START_HEADER, type Status } from '../../answers.ts';

const POLL_MILLISECONDS = 200;
const GONE = 'The explorer does not answer. If it has stopped, run "whistler explore" again and open its new address.';

export const status = signal<Status | undefined>(undefined);

/** Only for the parts of the page that appear once the posts have been read. */
const ready = () => status.value as Extract<Status, { state: 'ready' }>;
export const corpus = (): CorpusFacts => ready().corpus;

async function send(path: string, options: RequestInit): Promise<Response> {
  try {
    return await fetch(`api/${path}`, options);
  } catch {
    return Response.json({ error: GONE } satisfies Failure);
  }
}

export const post = (path: string, request: unknown, signal?: AbortSignal): Promise<Response> =>
  send(path, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', [START_HEADER]: ready().start },
    body: JSON.stringify(request),
    signal,
  });

export const answerOf = <Answer>(response: Response): Promise<Answer | Failure> =>
  response.json().catch(() => ({ error: GONE }));

export async function followReading(): Promise<void> {
  const answer = await answerOf<Status>(await send('status', {}));
  status.value =
    'state' in answer ? answer : { title: 'Posts', warnings: [], ...status.value, ...answer, state: 'failed' };
  if (status.value.state === 'reading') setTimeout(followReading, POLL_MILLISECONDS);
}
