import { readFileSync } from 'node:fs';
import { type Context, type Handler, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import * as v from 'valibot';
import { packageFile } from '../../common/assets.ts';
import { messageOf } from '../../common/errors.ts';
import { formatBytes } from '../../common/wording.ts';
import { type Recipe, START_HEADER, type Status } from '../answers.ts';
import { LIMITS } from '../limits.ts';
import { analysisOf } from '../recipes/analysis.ts';
import { codeOf } from '../recipes/code.ts';
import { commandOf } from '../recipes/command.ts';
import { FILE_REQUEST, RECIPE_REQUEST, TABLE_REQUESTS } from '../requests.ts';
import type { Corpus } from './corpus.ts';
import { fileOf } from './files.ts';
import { guard, refuse } from './guard.ts';
import { answer } from './tables.ts';

export interface Served {
  readonly status: Status;
  /** Undefined until the posts have been read. */
  readonly corpus?: Corpus;
}

const PAGE = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>whistler explore</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="explorer.css">
<script src="explorer.js" defer></script>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
</body>
</html>
`;
const ASSETS = { 'explorer.js': 'text/javascript', 'explorer.css': 'text/css' };

export function routes(token: string, served: Served): Hono {
  const running = new Set<AbortSignal>();

  /** The signal is aborted when the page drops the request. */
  const work =
    <Schema extends v.GenericSchema>(
      schema: Schema,
      respond: (
        context: Context,
        corpus: Corpus,
        request: v.InferOutput<Schema>,
        signal: AbortSignal,
      ) => Response | Promise<Response>,
    ): Handler =>
    async (context) => {
      const { req } = context;
      if (req.header('content-type') !== 'application/json') return refuse(context, 415, 'A request must be JSON.');
      const body = await req.json().catch(() => undefined);
      const parsed = v.safeParse(schema, body, { abortEarly: true });
      if (!parsed.success) {
        const [issue] = parsed.issues;
        return refuse(
          context,
          400,
          `The request is not valid at ${v.getDotPath(issue) ?? 'its start'}. ${issue.message}.`,
        );
      }
      const { status } = served;
      const start = req.header(START_HEADER);
      if (start !== undefined && !(status.state === 'ready' && status.start === start))
        return context.json({ error: 'The explorer was started again, perhaps on other posts. Reload this page.' });
      if (!served.corpus) return refuse(context, 503, 'The posts are still being read.');
      if ([...running].filter(({ aborted }) => !aborted).length >= LIMITS.runningRequests)
        return refuse(
          context,
          429,
          `At most ${LIMITS.runningRequests} requests run at once. Wait, or close the explorer's other tabs.`,
        );
      const { signal } = req.raw;
      running.add(signal);
      try {
        return await respond(context, served.corpus, parsed.output, signal);
      } catch (error) {
        return context.json({ error: messageOf(error) });
      } finally {
        running.delete(signal);
      }
    };

  const app = new Hono();
  app.use(guard(token));
  app.post(
    '*',
    bodyLimit({
      maxSize: LIMITS.bodyBytes,
      onError: (context) => refuse(context, 413, `A request may have at most ${formatBytes(LIMITS.bodyBytes)}.`),
    }),
  );
  app.get('/', (context) => context.html(PAGE));
  for (const [name, type] of Object.entries(ASSETS)) {
    const content = readFileSync(packageFile(`dist/pages/${name}`), 'utf8');
    app.get(`/${name}`, (context) => context.body(content, 200, { 'Content-Type': `${type}; charset=utf-8` }));
  }
  app.get('/api/status', (context) => context.json(served.status));
  app.post(
    '/api/tables',
    work(TABLE_REQUESTS, async (context, corpus, questions, signal) =>
      context.json(await answer(corpus, questions, signal)),
    ),
  );
  app.post(
    '/api/recipe',
    work(RECIPE_REQUEST, (context, { setting }, question) => {
      const analysis = analysisOf(question, setting);
      return context.json({ command: commandOf(analysis, setting), code: codeOf(analysis, setting) } satisfies Recipe);
    }),
  );
  app.post(
    '/api/file',
    work(FILE_REQUEST, async (context, corpus, question, signal) =>
      context.body(await fileOf(corpus, question, signal), 200, { 'Content-Type': 'application/octet-stream' }),
    ),
  );
  app.notFound((context) => refuse(context, 404, 'The explorer has no such page.'));
  app.onError((error, context) => refuse(context, 500, messageOf(error)));
  return app;
}
