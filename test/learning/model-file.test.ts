import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../src/common/random.ts';
import { Classifier } from '../../src/index.ts';
import { lastingPredictor } from '../../src/learning/lasting-predictor.ts';
import { decodeModel } from '../../src/learning/model-file.ts';
import { createPredictor } from '../../src/learning/predictor.ts';
import { withKernel } from '../../src/wasm/kernel.ts';
import { writeStrings } from '../../src/wasm/spans.ts';
import { plainClassifier } from '../oracles/classifier.ts';
import { postTexts, seeded } from '../support/arbitraries.ts';
import { inlineContext } from '../support/executors.ts';
import { scratchFolder } from '../support/files.ts';
import { FIXTURE_MODEL, fixtureClassifier, labelledPosts } from '../support/labelled-posts.ts';

const files = scratchFolder();
const ctx = inlineContext();
const file = readFileSync(FIXTURE_MODEL);
const pinned = JSON.parse(readFileSync(FIXTURE_MODEL.replace(/model$/, 'json'), 'utf8'));
const texts = pinned.posts.map(({ text }) => text);
const body = inflateSync(file.subarray(56));

/** A file with a right checksum. */
function sealed(format, content) {
  const checked = Buffer.concat([Buffer.from(Uint32Array.of(format).buffer), deflateSync(content, { level: 1 })]);
  return Buffer.concat([file.subarray(0, 20), createHash('sha256').update(checked).digest(), checked]);
}

const predict = ({ weights }, all) =>
  withKernel((kernel) => createPredictor(kernel, weights)(writeStrings(kernel, all), all.length));

function outcomeOf(bytes) {
  try {
    return decodeModel(bytes, 'a.model');
  } catch (error) {
    return error.code ?? error;
  }
}

test('a model of format 1 gives the predictions and the shares that it gave when it was saved', async () => {
  const [classifier, posts] = [await fixtureClassifier(), await ctx.fromRows(texts.map((text, id) => ({ id, text })))];
  expect(await posts.classify(classifier).list({ columns: ['text', 'predicted', 'probability'] })).toEqual(
    pinned.posts,
  );
  expect(await posts.classShares(classifier)).toEqual(pinned.shares);
  expect(classifier.evaluation).toMatchObject(pinned.evaluation);
});

test('the kernels compute what the plain version of format 1 does', () => {
  const [model, plain] = [decodeModel(file, ''), plainClassifier(file)];
  const check = (all) => {
    const { classes, probabilities, margins } = predict(model, all);
    const found = all.map((_, at) =>
      classes[at] < 0
        ? { predicted: null, probability: null, margin: null }
        : { predicted: model.weights.classes[classes[at]], probability: probabilities[at], margin: margins[at] },
    );
    expect(found).toEqual(all.map(plain));
  };
  check([...texts, 'agua'.repeat(120), `#${'足球'.repeat(150)}`, 'rt @', '#\u200dagua @@gol']);
  fc.assert(fc.property(postTexts, check), seeded(40));
});

test('the alphabet of the file decides, also for ASCII', () => {
  const changed = Buffer.from(body);
  // The letter o becomes a separator.
  changed.writeInt32LE(1, 4 + body.readUint32LE(0) + 4 * 0x6f);
  const odd = sealed(1, changed);
  const margins = [...predict(decodeModel(odd, ''), texts).margins];
  expect(margins).toEqual(texts.map(plainClassifier(odd)).map(({ margin }) => margin ?? Number.NaN));
  expect(margins).not.toEqual([...predict(decodeModel(file, ''), texts).margins]);
});

test.each([
  ['the lowest', 1],
  ['the middle', 2 ** 31],
  ['the highest', 2 ** 32 - 120_000],
])('features are found in a model whose keys crowd around %s values', (_where, first) => {
  const model = decodeModel(file, '');
  const { keys, rows, classes } = model.weights;
  const width = classes.length + 1;
  const places = new Map(Array.from(keys, (key, place) => [key, place]));
  // No feature's key is a multiple of 4.
  const added = Array.from({ length: 30_000 }, (_, at) => Math.ceil(first / 4) * 4 + at * 4);
  const crowded = Uint32Array.from([...keys, ...added]).sort();
  const crowdedRows = new Int16Array(crowded.length * width).fill(1);
  crowded.forEach((key, at) => {
    if (places.has(key))
      crowdedRows.set(rows.subarray(places.get(key) * width, (places.get(key) + 1) * width), at * width);
  });
  const weights = { ...model.weights, keys: crowded, rows: crowdedRows };
  expect(predict({ weights }, texts)).toEqual(predict(model, texts));
});

test('what a worker keeps of one model serves its later tasks, and no other model', () => {
  const one = decodeModel(file, '');
  const other = { weights: { ...one.weights, rows: one.weights.rows.map(Math.abs) } };
  for (const [model, some] of [
    [one, texts.slice(3)],
    [other, texts],
    [one, ['', ...texts]],
  ]) {
    const found = withKernel((task) => lastingPredictor(task, model.weights)(writeStrings(task, some), some.length));
    expect(found).toEqual(predict(model, some));
  }
});

test('a worker that meets many models, two in each task, makes no more memories for them', () => {
  const { weights } = decodeModel(file, '');
  const models = [1, 2, 3, 4].map((factor) => ({ ...weights, step: weights.step * factor }));
  const expected = models.map((one) => predict({ weights: one }, texts));
  const expectPredictions = (...places) =>
    withKernel((task) => {
      const predictors = places.map((at) => lastingPredictor(task, models[at]));
      for (const [index, predictor] of [...predictors.entries(), ...predictors.entries()]) {
        expect(predictor(writeStrings(task, texts), texts.length)).toEqual(expected[places[index]]);
      }
    });
  expectPredictions(0);
  const memories = vi.spyOn(WebAssembly, 'Memory');
  onTestFinished(() => memories.mockRestore());
  for (const at of [1, 2, 3, 0]) expectPredictions(at, (at + 1) % 4);
  expect(memories).not.toHaveBeenCalled();
});

test('a prediction is the same after the cache of tokens has filled', () => {
  const model = decodeModel(file, '');
  const filler = Array.from({ length: 330 }, (_, post) =>
    Array.from({ length: 1000 }, (_, at) => `@${post}_${at}`).join(' '),
  );
  const { margins } = predict(model, [...texts, ...filler, ...texts]);
  expect(margins.slice(-texts.length)).toEqual(margins.slice(0, texts.length));
});

test('a saved model opens as it was, and does not replace its training file', async () => {
  const rows = labelledPosts([8, 8]).map((post) => JSON.stringify(post));
  const input = files.write(rows.join('\n'), 'labelled.jsonl');
  const trained = await (await ctx.load(input)).trainClassifier({ label: 'subject' });
  await trained.save(files.path('saved.model'));
  const { model } = await Classifier.load(files.path('saved.model'));
  expect(predict(model, texts)).toEqual(predict(trained.model, texts));
  expect(model.validation).toEqual(trained.model.validation);
  await expect(trained.save(input)).rejects.toThrow('is also an input');
});

test.each([
  ['an empty file', '', 'BAD_MODEL', "is not a classifier's model"],
  ['a table', 'id,text\n1,a longer text than the first bytes\n', 'BAD_MODEL', "is not a classifier's model"],
  ['half a model', file.subarray(0, file.length >> 1), 'BAD_MODEL', 'is damaged or incomplete'],
  ['a newer model', sealed(2, body), 'BAD_MODEL', 'format 2, from a newer release'],
  ['a missing file', undefined, 'FILE_NOT_FOUND', 'Cannot read'],
])('%s is refused, by its name', async (_, content, code, words) => {
  const path = content === undefined ? files.path('none.model') : files.write(content);
  const error = await Classifier.load(path).catch((thrown) => thrown);
  expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
  expect(error.message).toContain(path);
});

test('every change to a file is noticed', () => {
  const random = new Random(1);
  for (let round = 0; round < 600; round++) {
    const at = random.below(round % 2 === 0 ? 64 : file.length);
    const byte = Buffer.of(file[at] ^ (1 << random.below(8)));
    const [before, after] = [file.subarray(0, at), file.subarray(at + 1)];
    const parts = random.pick([
      [before],
      [before, after],
      [before, byte, after],
      [before, byte, file.subarray(at)],
      [file, byte],
    ]);
    expect(outcomeOf(Buffer.concat(parts))).toBe('BAD_MODEL');
  }
});

test('a changed body with a right checksum is refused, or gives valid predictions', () => {
  const random = new Random(2);
  const headerEnd = 4 + body.readUint32LE(0);
  const places = [
    [0, headerEnd],
    [headerEnd, 512],
    [headerEnd + 2 ** 19, body.length - headerEnd - 2 ** 19],
  ];
  const refusals = Array.from({ length: 90 }, (_, round) => {
    const [changed, [start, length]] = [Buffer.from(body), places[round % 3]];
    changed[start + random.below(length)] = random.chance(0.5)
      ? random.below(256)
      : random.pick([...'09-e"[,']).charCodeAt(0);
    const model = outcomeOf(sealed(1, random.chance(0.1) ? changed.subarray(0, random.below(body.length)) : changed));
    if (model === 'BAD_MODEL') return true;
    const { classes, probabilities } = predict(model, texts);
    expect(
      probabilities.filter((probability, at) => classes[at] >= 0 && !(probability > 0.33 && probability <= 1)),
    ).toHaveLength(0);
    return false;
  });
  expect(new Set(refusals)).toEqual(new Set([true, false]));
});
