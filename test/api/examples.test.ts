import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { node } from '../support/cli.ts';
import { scratchFolder } from '../support/files.ts';
import { testWithR } from '../support/r.ts';

const sample = scratchFolder().write(sampleCsv());

/** A row that each must print. */
const EXAMPLES = {
  'histograms.ts': /'#\p{L}+' +│ \d+.*'@\w+' +│ \d+.*'\p{L}+ \p{L}+' +│ \d+/su,
  'networks.ts': /[1-9]\d* edges.*pagerank.*'@\w+'/s,
  'own-extractor.ts': /'\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+' +│ \d+/u,
  'r-script.ts': /'\p{L}{10,}' +│ \d+/u,
  'sentiment.ts': /'2025-03-01' +│ 0\.\d+.*'#\p{L}+'.*'joy' +│ [1-9]/su,
  'timeline.ts': /'2025-04-01' +│ [1-9].*'#\p{L}+'/su,
  'whistlerlib.ts': /N_Tokens.*_execution_dist.*[1-9]\d* edges/s,
};

test('every example is run', () => {
  expect(readdirSync('examples').filter((name) => name.endsWith('.ts'))).toEqual(Object.keys(EXAMPLES));
});

for (const [name, output] of Object.entries(EXAMPLES)) {
  (name === 'r-script.ts' ? testWithR : test)(`${name} prints its tables`, async () => {
    const result = await node(['--import', 'tsx', `examples/${name}`, sample]);
    expect(result).toMatchObject({ code: 0, stderr: '', stdout: expect.stringMatching(output) });
  });
}
