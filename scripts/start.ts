import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { sampleCsv } from '../sample/generate.ts';

const SAMPLE = 'sample/synthetic-posts.csv';

function whistler(command: string): void {
  console.log(`\n$ whistler ${command}\n`);
  execFileSync(process.execPath, ['dist/cli.js', ...command.split(' '), '--format', 'table'], { stdio: 'inherit' });
}

writeFileSync(SAMPLE, sampleCsv());
console.log(`${SAMPLE} holds synthetic posts from an invented town, in Spanish and English.`);
whistler(`timeline ${SAMPLE} --by month`);
whistler(`hashtags ${SAMPLE} -k 8`);
whistler(`ngrams ${SAMPLE} -n 2 -k 8 --language es,en`);
whistler(`network ${SAMPLE} --min-weight 130`);
