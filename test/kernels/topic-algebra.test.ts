// The hot loops that learn topics, against plain versions.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Random } from '../../src/common/random.ts';
import { topEigenpairs } from '../../src/transforms/topics/eigenvectors.ts';
import { kMeans } from '../../src/transforms/topics/k-means.ts';
import { Learning } from '../../src/transforms/topics/learning.ts';
import { MixtureFit } from '../../src/transforms/topics/mixture-fit.ts';
import { postVectors } from '../../src/transforms/topics/post-vectors.ts';
import { wordAssociations } from '../../src/transforms/topics/word-associations.ts';
import { Kernel } from '../../src/wasm/kernel.ts';
import { adjustedRandIndex, normalisedMutualInformation } from '../../training/cluster-metrics.ts';

const WORDS = 120;
const random = new Random(5);
const posts = Array.from({ length: 400 }, (_, post) =>
  Array.from({ length: 2 + random.below(8) }, () =>
    random.chance(0.7) ? (post % 4) * 30 + random.below(30) : random.below(WORDS),
  ),
).map((words) => [...new Set(words)]);
const starts = [0];
for (const { length } of posts) starts.push(starts.at(-1) + length);
const lists = { words: Uint32Array.from(posts.flat()), starts: Uint32Array.from(starts) };
const learning = (signal = new AbortController().signal) => new Learning(0, signal);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const largestGap = (left, right) => Math.max(...Array.from(left, (value, at) => Math.abs(value - right[at])));

function plainAssociations() {
  const shared = Matrix.zeros(WORDS, WORDS).to2DArray();
  for (const post of posts) for (const a of post) for (const b of post) if (a !== b) shared[a][b]++;
  const totals = shared.map(sum);
  return shared.map((row, a) =>
    row.map((count, b) => Math.max(Math.log((count * sum(totals)) / totals[a] / totals[b]), 0)),
  );
}

const asOperator = (rows) => ({
  size: rows.length,
  times: (vector) => Float32Array.from(rows, (row) => sum(row.map((value, at) => value * vector[at]))),
});

test('the sparse matrix is the positive PMI of the words that share a post', () => {
  const matrix = wordAssociations(lists, WORDS, new Kernel(), learning());
  for (const [word, row] of plainAssociations().entries()) {
    expect(largestGap(matrix.times(new Float32Array(WORDS).fill(1, word, word + 1)), row)).toBeLessThan(1e-6);
  }
});

test.each([
  ['a matrix of associations', plainAssociations()],
  [
    'repeated eigenvalues',
    Matrix.eye(6)
      .kroneckerProduct(
        new Matrix([
          [0, 2],
          [2, 0],
        ]),
      )
      .to2DArray(),
  ],
  ['zeros', Matrix.zeros(12, 12).to2DArray()],
])('the top eigenpairs of %s are those of the whole decomposition', async (_, rows) => {
  const matrix = asOperator(rows);
  const pairs = await topEigenpairs(matrix, 10, learning());
  const whole = new EigenvalueDecomposition(new Matrix(rows)).realEigenvalues.sort((a, b) => b - a);
  expect(
    largestGap(
      whole.slice(0, 10),
      pairs.map(({ value }) => value),
    ),
  ).toBeLessThan(1e-3);
  for (const { value, vector } of pairs) {
    expect(Math.hypot(...vector())).toBeCloseTo(1, 4);
    expect(
      largestGap(
        matrix.times(vector()),
        vector().map((part) => part * value),
      ),
    ).toBeLessThan(1e-2);
  }
});

test('k-means, which skips points, ends with every point nearest to the mean of its own cluster', async () => {
  const points = Array.from({ length: 600 }, () => new Float32Array(5).map(() => random.next()));
  const clusters = await kMeans({ count: 600, dimensions: 5, vectorOf: (post) => points[post] }, 7, learning());
  const means = Array.from({ length: 7 }, (_, cluster) => {
    const own = points.filter((_, point) => clusters[point] === cluster);
    return own[0].map((_, axis) => sum(own.map((point) => point[axis])) / own.length);
  });
  const nearest = points.map((point) => {
    const distances = means.map((mean) => Math.hypot(...mean.map((value, axis) => value - point[axis])));
    return distances.indexOf(Math.min(...distances));
  });
  expect([...clusters]).toEqual(nearest);
});

test('learning stops when the run is cancelled', async () => {
  const pairs = topEigenpairs(asOperator(plainAssociations()), 10, learning(AbortSignal.abort()));
  await expect(pairs).rejects.toMatchObject({ code: 'ABORTED' });
});

const idf = Array.from(
  { length: WORDS },
  (_, word) => Math.log((1 + posts.length) / (1 + posts.filter((words) => words.includes(word)).length)) + 1,
);

test('posts lie at the angles that the whole decomposition gives, seen from the average post', async () => {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(plainAssociations()));
  const axes = [...realEigenvalues.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]).slice(0, 4);
  const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
  const sums = posts.map((words) =>
    unit(
      axes.map(
        (axis) => realEigenvalues[axis] * sum(words.map((word) => idf[word] * eigenvectorMatrix.get(word, axis))),
      ),
    ),
  );
  const average = axes.map((_, axis) => sum(sums.map((own) => own[axis])) / posts.length);
  const plain = sums.map((own) => unit(own.map((value, axis) => value - average[axis])));
  const { vectorOf } = await postVectors(lists, WORDS, 4, new Kernel(), learning());
  const cosines = (vectors) => vectors.map((own) => sum(own.map((value, axis) => value * vectors[0][axis])));
  expect(largestGap(cosines(posts.map((_, post) => [...vectorOf(post)])), cosines(plain))).toBeLessThan(1e-3);
});

test('passes of EM agree with fitting the mixture again without each post', () => {
  const topics = [0, 1, 2];
  const scale = posts.flat().length / sum(posts.flat().map((word) => idf[word] ** -0.5));
  const weights = idf.map((rarity) => scale / Math.sqrt(rarity));
  const sharesOfWords = (partOf, smoothing) => {
    const uses = new Array(WORDS).fill(smoothing);
    for (const [post, words] of posts.entries()) for (const word of words) uses[word] += partOf(post) * weights[word];
    const total = sum(uses);
    return uses.map((count) => count / total);
  };
  const background = sharesOfWords(() => 1, 0);
  const logWeightsOf = (parts, topic, without = -1) =>
    sharesOfWords((post) => (post === without ? 0 : parts[post][topic]), 0.1).map(
      (share, word) => weights[word] * Math.log((share + background[word]) / 2),
    );
  const logPriorOf = (parts, topic) => Math.log((0.1 + sum(parts.map((own) => own[topic]))) / (posts.length + 0.3));

  const clusters = Int32Array.from(posts, (_, post) => (post % 4) % 3);
  const fit = new MixtureFit(lists, WORDS, clusters, 3);
  let parts = posts.map((_, post) => topics.map((topic) => Number(clusters[post] === topic)));
  for (const _ of ['first', 'second']) {
    fit.refine();
    parts = posts.map((words, post) => {
      const chances = topics.map((topic) => {
        const ofWords = logWeightsOf(parts, topic, post);
        return Math.exp(logPriorOf(parts, topic) + sum(words.map((word) => ofWords[word])));
      });
      const kept = chances.map((chance) => (chance < Math.max(...chances) / 1000 ? 0 : chance));
      return kept.map((chance) => chance / sum(kept));
    });
  }
  const { logPriors, logWeights } = fit.mixture;
  for (const topic of topics) {
    expect(logPriors[topic]).toBeCloseTo(logPriorOf(parts, topic), 4);
    const own = logWeights.filter((_, at) => at % 3 === topic);
    expect(largestGap(own, logWeightsOf(parts, topic))).toBeLessThan(1e-4);
  }
});

test('the measures of agreement match worked examples', () => {
  expect(normalisedMutualInformation([...'aabb'], [2, 2, 1, 1])).toBeCloseTo(1);
  expect(normalisedMutualInformation([...'aabb'], [1, 2, 1, 2])).toBeCloseTo(0);
  // The entropies are 1 and 1.5 bits, and the mutual information is 1.
  expect(normalisedMutualInformation([...'aabb'], [1, 1, 2, 3])).toBeCloseTo(1 / 1.25);
  // One of the six pairs is together in both, where chance gives a third of a pair.
  expect(adjustedRandIndex([...'aabb'], [1, 1, 2, 3])).toBeCloseTo((1 - 1 / 3) / (1.5 - 1 / 3));
});
