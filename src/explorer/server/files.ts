// Makes the selected posts into a file to download.
import { createReadStream, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { removeAtExit, temporaryPath } from '../../common/temporary.ts';
import { analysisOf, selectingCalls } from '../recipes/analysis.ts';
import { commandOf, readingArguments } from '../recipes/command.ts';
import type { FilePanel, Question } from '../requests.ts';
import type { Corpus } from './corpus.ts';

export async function fileOf(
  corpus: Corpus,
  question: Question<FilePanel>,
  signal: AbortSignal,
): Promise<string | ReadableStream> {
  const { setting } = corpus;
  const analysis = analysisOf(question, setting);
  const posts = corpus.select(selectingCalls(analysis));
  if (question.panel.kind === 'report') {
    const { makeReport } = await import('../../report/make-report.ts');
    const request = {
      command: commandOf(analysis, setting),
      inputArguments: readingArguments(analysis, setting),
      includeRetweets: setting.flags.includes('--only-retweets') || undefined,
      persistedFrom: corpus.unread.plan,
    };
    return (await posts.session.run({ signal }, (run) => makeReport(run, posts.plan, request))).html;
  }

  // The file is finished before any of it is sent, so that a failure is a message and never a short file.
  const folder = temporaryPath('download');
  mkdirSync(folder, { mode: 0o700 });
  const remove = removeAtExit(folder);
  try {
    const path = join(folder, String(analysis.options.output));
    await posts.write(path, { signal });
    const file = createReadStream(path, { signal }).on('close', remove);
    return Readable.toWeb(file) as ReadableStream;
  } catch (error) {
    remove();
    throw error;
  }
}
