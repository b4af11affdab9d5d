import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { sampleCsv } from '../sample/generate.ts';

const SAMPLE = 'sample/synthetic-posts.csv';
const REPORT = 'sample/synthetic-report.html';
const TITLE = 'Spring in Valclaro, an invented town';

writeFileSync(SAMPLE, sampleCsv());
console.log(`${SAMPLE} holds synthetic posts from an invented town, in Spanish and English.`);
console.log(`\n$ whistler report ${SAMPLE} -o ${REPORT} --title '${TITLE}'\n`);
execFileSync(process.execPath, ['dist/cli.js', 'report', SAMPLE, '-o', REPORT, '--title', TITLE], { stdio: 'inherit' });
console.log('\nOpen the report in a browser. For your own posts: node dist/cli.js report FILES');
console.log(`To explore the sample in the browser: node dist/cli.js explore ${SAMPLE}`);
