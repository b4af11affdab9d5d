// npm run bench:report -- [FILE] [--rounds N]
import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { formatBytes } from '../src/common/wording.ts';
import { generatedPosts } from './generate.ts';
import { describeMachine, memoryOf, printTable, race, ratioOf, secondsOf, whistler } from './measure.ts';
import { COMMANDS } from './tasks.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' } },
});
const file = positionals[0] ?? generatedPosts(2_000_000);

// Brings the file into the page cache.
race({ count: whistler('count', file) }, 1);
console.log(`${describeMachine()}\n${formatBytes(statSync(file).size)}`);

const contenders = { bigrams: whistler(...COMMANDS.bigrams, file), report: whistler('report', file, '-o', '-') };
const { bigrams, report } = race(contenders, Number(values.rounds));
printTable(`Whole processes, median of ${values.rounds}`, [
  {
    Report: secondsOf(report),
    Bigrams: secondsOf(bigrams),
    Ratio: ratioOf(report, bigrams),
    "Report's peak": memoryOf(report),
    Size: formatBytes(Buffer.byteLength(report.output)),
  },
]);
