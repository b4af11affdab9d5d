// `npm run train [-- languages en es pt de ar]` writes models/. The same data gives the same weights.
import { writeFileSync } from 'node:fs';
import { encodeModel, type ModelName, PURPOSES } from '../src/text/scoring/model-file.ts';
import { trainLanguages } from './detector/language-model.ts';
import { trainSentiment } from './sentiment-model.ts';
import { afinnCsv } from './word-lists.ts';
import { seededRandom } from './xorshift.ts';

const SEED = 20_260_101;

const write = (name: string, content: string | Uint8Array): void =>
  writeFileSync(new URL(`../models/${name}`, import.meta.url), content);

const known = Object.keys(PURPOSES) as ModelName[];
const asked = process.argv.slice(2) as ModelName[];
if (!asked.every((name) => known.includes(name))) throw new Error(`The models are: ${known.join(', ')}.`);

for (const name of asked.length > 0 ? asked : known) {
  console.log(`${name}, on development data:`);
  const random = seededRandom(SEED);
  write(`${name}.bin`, encodeModel(name === 'languages' ? trainLanguages(random) : await trainSentiment(name, random)));
}
write('afinn.csv', await afinnCsv());
