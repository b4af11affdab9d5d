import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { WEIGHTS_EDITION } from '../../src/text/scoring/edition.ts';
import { DETECTED_LANGUAGES } from '../../src/text/scoring/languages.ts';
import { stopWordsFor } from '../../src/text/stop-words.ts';
import { inlineContext } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const ctx = inlineContext();

async function detected(texts) {
  const posts = await ctx.load(files.write(csvOf(texts)));
  return (await posts.withDetectedLanguage().page()).map(({ detectedLang }) => detectedLang);
}

test('neighbouring languages are told apart', async () => {
  const posts = [
    ['es', 'Hoy no voy a trabajar porque llueve mucho en la ciudad'],
    ['pt', 'Hoje não vou trabalhar porque chove muito na cidade'],
    ['gl', 'Hoxe non vou traballar porque chove moito na cidade'],
    ['ca', 'Avui no vaig a treballar perquè plou molt a la ciutat'],
    ['eu', 'Gaur ez naiz lanera joango euri asko ari duelako'],
    ['de', 'Heute gehe ich nicht zur Arbeit, weil es regnet'],
    ['ar', 'لن أذهب إلى العمل اليوم لأن المطر غزير في المدينة'],
    ['und', 'امروز سر کار نمی‌روم چون در شهر باران می‌بارد'],
    ['hi', 'aaj main kaam par nahi jaunga kyunki bahut baarish ho rahi hai'],
    ['hi', 'आज मैं काम पर नहीं जाऊंगा क्योंकि बहुत बारिश हो रही है'],
    ['und', 'Jeg skal ikke på arbejde i dag, fordi det regner meget'],
  ];
  expect(await detected(posts.map(([, text]) => text))).toEqual(posts.map(([code]) => code));
});

test('a few words are enough, however they are typed', async () => {
  const posts = [
    ['es', 'Admiro a esta señora'],
    ['es', 'Bolso cosido a mano, encargo especial'],
    ['es', 'xq tenia que llover hoy'],
    ['es', 'Diooos mioo'],
    ['pt', 'nao tenho sono nenhum'],
    ['ca', "L'home d'ahir"],
    ['eu', 'eskerrik asko'],
    ['de', 'Sorry, hab verschlafen'],
  ];
  expect(await detected(posts.map(([, text]) => text))).toEqual(posts.map(([code]) => code));
});

test('an English word does not decide a post in another script, nor a face an English post', async () => {
  const posts = [
    'ఈ movie చాలా బాగుంది',
    'ზამთარი მოვიდა #breaking news',
    'ዛሬ በጣም ደስ ብሎኛል via YouTube',
    'Այսօր անձրև է video',
  ];
  expect(await detected([...posts, 'I told you so ಠ_ಠ'])).toEqual([...posts.map(() => 'und'), 'en']);
});

test('a post without evidence is und', async () => {
  expect(await detected(['qxzv', 'xkcd zzq'])).toEqual(['und', 'und']);
});

test('every detected language has stop words', () => {
  expect(DETECTED_LANGUAGES.filter((code) => stopWordsFor([code], []).length < 20)).toEqual([]);
});

const weights = readdirSync('models')
  .filter((name) => name.endsWith('.bin'))
  .sort()
  .map((name) => readFileSync(`models/${name}`));

test('the weights stay under 12 MB', () => {
  expect(Buffer.concat(weights).length).toBeLessThan(12e6);
});

// After training, record the new digest here. If a release has the old weights, raise the edition too.
test('the edition names these weights', () => {
  const digest = createHash('sha256').update(Buffer.concat(weights)).digest('hex').slice(0, 16);
  expect([WEIGHTS_EDITION, digest]).toEqual([2, '3f8b6c14fbeb6efa']);
});
