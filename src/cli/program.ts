import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { shownPath } from '../common/address.ts';
import { packageFile } from '../common/assets.ts';
import { WEIGHTS_EDITION } from '../text/scoring/edition.ts';
import { harmlessLines } from '../writers/harmless.ts';
import { accounts } from './commands/accounts.ts';
import { classify } from './commands/classify.ts';
import { cluster } from './commands/cluster.ts';
import { compare } from './commands/compare.ts';
import { concordance } from './commands/concordance.ts';
import { convert } from './commands/convert.ts';
import { coordination } from './commands/coordination.ts';
import { copies } from './commands/copies.ts';
import { count } from './commands/count.ts';
import { emotions } from './commands/emotions.ts';
import { explore } from './commands/explore.ts';
import { HISTOGRAMS } from './commands/histograms.ts';
import { inspect } from './commands/inspect.ts';
import { network } from './commands/network.ts';
import { ngrams } from './commands/ngrams.ts';
import { posts } from './commands/posts.ts';
import { report } from './commands/report.ts';
import { sentiment } from './commands/sentiment.ts';
import { timeline } from './commands/timeline.ts';
import { topics } from './commands/topics.ts';
import { train } from './commands/train.ts';

const COMMANDS = {
  report,
  explore,
  inspect,
  count,
  posts,
  concordance,
  accounts,
  timeline,
  ...HISTOGRAMS,
  ngrams,
  compare,
  network,
  coordination,
  copies,
  topics,
  sentiment,
  emotions,
  train,
  classify,
  convert,
  cluster,
};

const EXAMPLES = `
Examples:
  whistler report posts.csv -o report.html
  whistler explore posts.csv
  whistler hashtags posts.csv -k 10
  whistler timeline 'data/*.csv' --by week --tz America/Mexico_City
  whistler network posts.csv --of mentions -o edges.csv

"whistler <command> --help" shows a command's options and columns.`;

/** If `only` names a command, the others are not defined, so that the program starts sooner. */
export function createProgram(only = ''): Command {
  const { version, description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  const program = new Command('whistler')
    .description(`${description}.`)
    .usage('<command> <files...> [options]')
    .version(version)
    .addHelpText('after', EXAMPLES)
    .configureOutput({
      outputError: (text, write) => write(harmlessLines(text.replace(/\w+:\/\/[^\s']+/g, shownPath))),
    })
    .exitOverride((exit) => {
      // Programs read the version from standard output, so the edition goes to standard error.
      if (exit.code === 'commander.version') process.stderr.write(`Model weights: edition ${WEIGHTS_EDITION}\n`);
      throw exit;
    });
  for (const [name, define] of Object.entries(COMMANDS)) {
    if (name === only || !Object.hasOwn(COMMANDS, only)) program.addCommand(define().copyInheritedSettings(program));
  }
  return program;
}
