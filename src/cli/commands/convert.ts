import type { Command } from 'commander';
import { batchesToWrite, storablePosts } from '../../analyses/write-posts.ts';
import { Explanation } from '../../diagnostics/explanation.ts';
import { printExplanation } from '../diagnostic-options.ts';
import { invoke } from '../invocation.ts';
import { formatOf, writeOutput } from '../output.ts';
import { fileCommand, type TableFlags, tableOptions } from '../table-command.ts';

export const convert = (): Command =>
  fileCommand(
    {
      name: 'convert',
      summary: 'write the posts in another format',
      details:
        'Every format except table reads back as the same posts. A name that ends in .gz is compressed, and a * in the name writes one file for each partition.',
      examples: ['tweets.js -o posts.parquet', "'data/*.json' --distinct id -o 'out/part-*.jsonl.gz'"],
    },
    tableOptions({ hasFigures: false }),
  ).action((files: string[], flags: TableFlags) => {
    const { output = '-', raw } = flags;
    const format = formatOf(flags);
    return invoke(files, flags, async ({ posts, runOptions, hideProgress }) => {
      const { session, plan } = posts;
      if (flags.explain) return printExplanation(new Explanation(batchesToWrite(plan), session.workers));
      if (output !== '-') return posts.write(output, { format, raw, ...runOptions });
      await session.run(runOptions, (run) => writeOutput(storablePosts(run, plan), flags, hideProgress));
    });
  });
