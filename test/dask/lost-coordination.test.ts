import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ownCluster, ownContext } from '../support/dask.ts';
import { inlineContext } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { planForSmallWorkers, skewedPosts } from '../support/skewed.ts';

const files = scratchFolder();
const inline = inlineContext();

test('the buckets of copies and coordination are computed again when their workers are lost', async () => {
  const rows = skewedPosts(1000).posts.flatMap(({ tokens }, post) =>
    [0, 1, 2].map((copy) => ({
      author: `a${(post + copy * 7) % 40}`,
      date: new Date(post * 100_000 + copy * 1000).toISOString(),
      text: `${tokens.join(' ')} own${post} extra${post}x${copy}`,
    })),
  );
  const path = files.write(csvOf(rows));
  const options = { same: 'similar-text', similarity: 0.7 };
  const { edges: expected } = await (await inline.load(path)).coordination(options);
  expect(expected.length).toBeGreaterThan(50);

  const cluster = await ownCluster();
  const workers = await cluster.addWorkers(2);
  const posts = await ownContext({ scheduler: cluster.address }).load(path, { partitions: 3 });
  planForSmallWorkers(posts, 800_000);
  const victims = new Map([
    ['exchange-indexPrefixes', workers[0]],
    ['exchange-listNeighbours', workers[1]],
  ]);
  let replaced: Promise<unknown> | undefined;
  const onEvent = ({ type, name }) => {
    if (type !== 'task-finish' || !victims.has(name)) return;
    victims.get(name).kill();
    victims.delete(name);
    if (victims.size === 0) replaced = cluster.addWorkers(1);
  };
  const log = files.write('', 'partitions-read');
  const logged = posts.mapPartitions(
    (partition, log) => {
      process.getBuiltinModule('node:fs').appendFileSync(log, '.');
      return partition;
    },
    { arg: log },
  );
  expect((await logged.coordination(options).run({ onEvent })).edges).toEqual(expected);
  expect(await replaced).toHaveLength(1);
  // Without a loss, each partition is read twice: for the vocabulary, and for the sets.
  expect(readFileSync(log).length).toBeGreaterThanOrEqual(3 * 3);
});
