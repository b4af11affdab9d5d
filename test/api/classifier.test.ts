import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/common/random.ts';
import { classesOf } from '../../src/learning/labels.ts';
import { encodeModel } from '../../src/learning/model-file.ts';
import { plainClassifier } from '../oracles/classifier.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { FIXTURE_MODEL, fixtureClassifier, labelledPosts, SUBJECTS, WORDS } from '../support/labelled-posts.ts';

const files = scratchFolder();
const ctx = inlineContext();
const load = (rows) => ctx.load(files.write(csvOf(rows)));
const training = async (rows) => (await load(rows)).trainClassifier({ label: 'subject' }).run();
const codesOf = ({ warnings }) => warnings.map(({ code }) => code).sort();

describe('training', () => {
  test.each(Object.keys(WORDS))('learns %s', async (language) => {
    const classifier = await training(labelledPosts([40, 40, 40], { language }));
    expect(classifier.classes).toEqual(SUBJECTS);
    expect(classifier.evaluation.macroF1).toBeGreaterThan(0.9);
    const fresh = await (await load(labelledPosts([30, 30, 30], { language, seed: 2 }))).classify(classifier).list();
    expect(fresh.filter(({ subject, predicted }) => subject === predicted).length).toBeGreaterThan(84);
  });

  const random = new Random(4);
  const word = () => Array.from({ length: 7 }, () => random.pick([...'abcdefghijklmnopqrstuvwxyz'])).join('');
  const sentence = (words) => Array.from({ length: words }, word).join(' ');

  test('learns forty classes, whose labels may be numbers', async () => {
    const marks = Array.from({ length: 40 }, word);
    const rows = Array.from({ length: 240 }, (_, at) => ({
      text: `${marks[at % 40]} ${sentence(2)}`,
      subject: at % 40,
    }));
    const classifier = await (await ctx.fromRows(rows)).trainClassifier({ label: 'subject' });
    const posts = await (await load(marks)).classify(classifier).list();
    expect(posts.map(({ predicted }) => predicted)).toEqual(marks.map((_, at) => String(at)));
  });

  // The labels are unrelated to the texts, so only a copy on the other side of a fold could give a score above chance.
  test.each([
    ['retweets', 3, (text) => `RT @${word()}: ${text.toUpperCase()}`],
    ['retweets that were cut short', 20, (text) => `RT @${word()}: ${text.slice(0, 45 + random.below(60))}…`],
    ['near copies', 12, (text) => `${word()} ${text}`],
  ])('%s do not raise the scores', async (_, words, copyOf) => {
    const rows = Array.from({ length: 60 }, () => sentence(words)).flatMap((text, at) =>
      [text, copyOf(text), copyOf(text)].map((each) => ({ text: each, subject: SUBJECTS[at % 2] })),
    );
    const { evaluation, model } = await training(rows);
    expect(evaluation.examples).toBe(60);
    expect(evaluation.accuracy).toBeLessThan(0.7);
    expect(model.validation.effectiveSizes).toEqual([30, 30]);
  });

  test('says which labels it merged, and which posts it left out', async () => {
    const rows = labelledPosts([10, 10]);
    const [other] = labelledPosts([1], { seed: 9 });
    const odd = [
      { ...other, subject: ' FOOD' },
      { ...rows[0], subject: 'sport' },
      { text: 'sin etiqueta', subject: '' },
      { text: 'sin etiqueta', subject: ' ' },
      { text: '', subject: 'food' },
    ];
    const query = (await load([...rows, ...odd])).trainClassifier({ label: 'subject' });
    const { classes, evaluation } = await query;
    expect([classes, evaluation.examples]).toEqual([['food', 'sport'], 22]);
    expect(codesOf(query)).toEqual([
      'CONFLICTING_LABELS',
      'EMPTY_TEXTS',
      'FEW_EXAMPLES',
      'MERGED_LABELS',
      'UNLABELLED_POSTS',
    ]);
    expect(query.warnings.find(({ code }) => code === 'UNLABELLED_POSTS').count).toBe(2);
  });

  test.each([
    [labelledPosts([20]), 'TOO_FEW_EXAMPLES', 'Every label is "food"'],
    [labelledPosts([20, 4]), 'TOO_FEW_EXAMPLES', '"sport" has 4'],
    [
      [...labelledPosts([20]), ...new Array(9).fill({ text: 'gol', subject: 'sport' })],
      'TOO_FEW_EXAMPLES',
      '"sport" has 1',
    ],
    [[{ text: 'hola a todos', subject: '' }], 'TOO_FEW_EXAMPLES', 'No post with a text has a label'],
    [
      Array.from({ length: 1001 }, (_, at) => ({ text: 'hola', subject: `c${at}` })),
      'LIMIT_EXCEEDED',
      '1,001 different labels',
    ],
    [[{ text: 'hola', topic: 'a' }], 'UNKNOWN_COLUMN', 'subject'],
  ])('refuses unfit examples (%#)', async (rows, code, words) => {
    await expect(training(rows)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  });

  test('can be cancelled once the posts have been read', async () => {
    const controller = new AbortController();
    const posts = await load([...labelledPosts([900, 900, 900], { noise: 0.5 }), { text: '', subject: 'food' }]);
    const run = posts
      .trainClassifier({ label: 'subject' })
      .run({ signal: controller.signal, onWarning: () => controller.abort() });
    await expect(run).rejects.toMatchObject({ code: 'ABORTED' });
  });
});

describe('shares', () => {
  test('are recovered when the classes are far more or less common than in training', async () => {
    const classifier = await training(labelledPosts([500, 500, 500], { noise: 0.55 }));
    const truths = { early: [0.8, 0.15, 0.05], late: [0.05, 0.15, 0.8] };
    const rows = Object.entries(truths).flatMap(([phase, shares], at) =>
      labelledPosts(
        shares.map((share) => share * 3000),
        { noise: 0.55, seed: 7 + at },
      ).map(({ text }) => ({ text, phase })),
    );
    const found = await (await load(rows)).classShares(classifier, { by: 'phase' });
    expect(found).toHaveLength(6);
    for (const { group, class: name, share, corrected, low, high } of found) {
      const truth = truths[group][SUBJECTS.indexOf(name)];
      expect(Math.abs(corrected - truth)).toBeLessThan(0.05);
      expect([low <= truth, truth <= high, high - low < 0.2]).toEqual([true, true, true]);
      if (truth === 0.8) expect(truth - share).toBeGreaterThan(0.15);
    }
  });

  test('are left uncorrected, with a warning, if the classifier tells nothing apart', async () => {
    const rows = [...'abcdefghij'].map((letter, at) => ({ text: `${letter} !`, subject: SUBJECTS[at % 2] }));
    const classifier = await training(rows);
    classifier.model.validation.confusion = [
      [3, 2],
      [3, 2],
    ];
    const query = (await load(rows)).classShares(classifier);
    expect((await query).map(({ corrected }) => corrected)).toEqual([null, null]);
    expect(codesOf(query)).toEqual(['UNCORRECTED_SHARES']);
  });
});

test('a column of the same name is kept, and something else than a classifier is refused', async () => {
  const posts = await load([{ text: 'agua del río', predicted: 'mine' }]);
  const classifier = await fixtureClassifier();
  const query = posts.classify(classifier).list();
  expect(await query).toMatchObject([{ predicted: 'water', predicted_2: 'mine' }]);
  expect(codesOf(query)).toEqual(['RENAMED_COLUMN']);
  expect((await posts.classShares(classifier, { by: 'predicted' }))[2]).toMatchObject({ group: 'mine', count: 1 });
  expect(() => posts.classify('a.model')).toThrow('Classifier.load');
});

const originals = labelledPosts([90, 60, 30], { noise: 0.6, seed: 5 });
const corpus = [
  ...originals,
  ...originals.map((post) => ({ ...post, text: `RT @ana: ${post.text}` })),
  { text: 'ሰላም', subject: '' },
].map((post, at) => ({ id: String(at), date: at % 3 === 0 ? '2020-01-05' : '2020-03-05', ...post }));
const path = files.write(csvOf(corpus));
const plain = plainClassifier(readFileSync(FIXTURE_MODEL));
const expected = corpus.map((post) => ({ ...post, ...plain(post.text) }));

onEveryExecutor((env) => {
  test('training gives the same file', async () => {
    const models = [await ctx.load(path), await env.ctx.load(path, { partitions: 4 })].map(async (posts) =>
      encodeModel((await posts.trainClassifier({ label: 'subject' })).model).toString('base64'),
    );
    expect(await models[1]).toBe(await models[0]);
  });

  test.each([1, 5])('predictions, shares and uncertain posts are right in %i partitions', async (partitions) => {
    const [posts, classifier] = [await env.ctx.load(path, { partitions }), await fixtureClassifier()];
    const shown = ({ id, predicted, probability }) => ({ id, predicted, probability });
    const query = posts.classify(classifier).list();
    expect((await query).map(shown)).toEqual(expected.map(shown));
    expect(query.warnings).toMatchObject([{ code: 'UNCLASSIFIED_POSTS', count: 1 }]);

    const months = ['2020-01', '2020-02', '2020-03'].flatMap((month) => {
      const own = expected.filter(({ date, predicted }) => predicted !== null && date.startsWith(month));
      return SUBJECTS.map((name) => {
        const count = own.filter(({ predicted }) => predicted === name).length;
        return { date: `${month}-01`, class: name, count, share: own.length === 0 ? null : count / own.length };
      });
    });
    expect(await posts.classShares(classifier, { by: 'month' })).toMatchObject(months);

    const closest = expected.slice(0, originals.length).sort((left, right) => left.margin - right.margin);
    const uncertain = await posts.uncertainPosts(classifier, { k: 7 });
    expect(uncertain.map(shown)).toEqual(closest.slice(0, 7).map(shown));
    expect(Object.keys(uncertain[0])).toEqual(Object.keys((await query)[0]));
  });
});

test("a viral post's retweets change neither the model nor its scores, and 1.0 is the label 1", async () => {
  const rows = labelledPosts([40, 40, 40], { noise: 0.6, seed: 9 }).map((post) => ({
    ...post,
    subject: String(SUBJECTS.indexOf(post.subject)),
  }));
  const retweets = Array.from({ length: 100 }, (_, index) => ({ ...rows[0], text: `RT @a${index}: ${rows[0].text}` }));
  const withCopies = (
    await load([...rows, ...retweets, { ...rows[1], subject: `${rows[1].subject}.0` }])
  ).trainClassifier({ label: 'subject' });
  expect((await withCopies).evaluation).toEqual((await training(rows)).evaluation);
  expect(codesOf(withCopies)).toContain('COPIED_EXAMPLES');
  expect(classesOf(['1', '1.0', '1', '1.5']).classes).toEqual(['1', '1.5']);
});

test('a correction that would be far below 0 gets a warning', async () => {
  const noisy = labelledPosts([150, 150, 150], { noise: 0.9, seed: 3 });
  const classifier = await training(noisy);
  const sharesOf = async (rows) => {
    const query = (await load(rows)).classShares(classifier);
    await query;
    return codesOf(query);
  };
  expect(await sharesOf(Array(2000).fill({ text: WORDS.spanish.food }))).toEqual(['DOUBTFUL_CORRECTION']);
  expect(await sharesOf(labelledPosts([150, 150, 150], { noise: 0.9, seed: 4 }))).not.toContain('DOUBTFUL_CORRECTION');
});

test('chance alone, in one of many groups, does not put the correction in doubt', async () => {
  const classifier = await training(labelledPosts([400, 400, 400], { noise: 0.9, seed: 3 }));
  const rows = labelledPosts([8000, 0, 0], { noise: 0.9, seed: 4 }).map((post, at) => ({ ...post, town: at % 200 }));
  const query = (await load(rows)).classShares(classifier, { by: 'town' });
  expect([(await query).length, codesOf(query)]).toEqual([600, expect.not.arrayContaining(['DOUBTFUL_CORRECTION'])]);
});

test('a saved model sees entities and decomposed accents as it did when its format was fixed', async () => {
  const written = ['caf&#233; &amp; r&#xed;o', 'cafe\u0301 sequi\u0301a', 'gol &amp;amp; &lt;3'];
  const posts = (await ctx.fromRows(written.map((text) => ({ text })))).classify(await fixtureClassifier());
  expect(await posts.list()).toMatchObject(
    ['caf&#233; & r&#xed;o', 'café sequía', 'gol &amp; <3'].map((text) => ({ probability: plain(text).probability })),
  );
});
