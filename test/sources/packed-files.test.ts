// Compressed files that workers unpack whole must read as the same files do when they are plain.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WhistlerError } from '../../src/common/errors.ts';
import { openInOrder } from '../../src/sources/opening/open-in-order.ts';
import { packEvenly } from '../../src/sources/partitions/split-evenly.ts';
import { all } from '../support/files.ts';
import { zip } from './packing.ts';
import { jsonLines, outcomeOf, reader } from './reading.ts';

const { ctx, files } = reader();

const rows = (count, write) => Array.from({ length: count }, (_, row) => write(row)).join('');
const gzip = (text) => gzipSync(text, { level: 1 });

let folders = 0;
function folderOf(texts, pack) {
  const name = `folder-${++folders}`;
  for (const [index, text] of texts.entries()) files.write(pack(text), `${name}/${index}.data`);
  return files.path(name);
}

async function partitionsOf(dataset, isShared = true) {
  const { source, partitions: count } = dataset.plan;
  const signal = new AbortController().signal;
  return all(source.partitions({ count, fields: ['text'], signal, workersCanRead: async () => isShared }));
}

describe('many compressed files', () => {
  const TEXTS = [
    `id,text\n${rows(60, (row) => (row === 41 ? '1,2,3\n' : `${row},"#a é\nb ${row}"\n`))}`,
    `Title\n\nid;text\n${rows(50, (row) => `${row};#b word ${row}\r\n`)}`.trimEnd(),
    'id,text\n',
    rows(40, (row) => (row === 30 ? '{"text": oops\n' : jsonLines([{ id: row, text: `#c ${row}` }]))).trimEnd(),
    '',
    JSON.stringify({ data: [{ text: 'a document' }, { text: 'which the client streams' }] }),
    jsonLines([{ text: 'one' }, { text: 'two' }]),
  ];

  async function outcomeIn(path, partitions) {
    const outcome = await outcomeOf((await ctx.load(path, { partitions })).createIndex());
    return JSON.parse(JSON.stringify(outcome).replaceAll(path, ''));
  }

  test.each([1, 2, 5, 30])(
    'give the posts, numbers and warnings of plain ones in %i partitions',
    async (partitions) => {
      const plain = await outcomeIn(folderOf(TEXTS, String), 1);
      expect(plain.warnings.flatMap(({ lines }) => lines ?? [])).toEqual([84, 31]);
      const entries = Object.fromEntries(TEXTS.map((text, index) => [`${index}.data`, text]));
      for (const path of [folderOf(TEXTS, gzip), files.write(zip(entries), `archive-${partitions}`)]) {
        expect(await outcomeIn(path, partitions)).toEqual(plain);
      }
    },
  );

  test('share partitions, and are sent as they are stored to workers that cannot read them', async () => {
    const folder = folderOf(Array(9).fill(TEXTS[0]), gzip);
    const read = await partitionsOf(await ctx.load(folder, { partitions: 3 }));
    expect(read.map(({ pieces, inputs }) => [pieces.length, inputs.length])).toEqual(Array(3).fill([3, 0]));

    const posts = await ctx.load(folder, { partitions: 3 });
    const sent = await partitionsOf(posts, false);
    expect(sent.flatMap(({ inputs }) => inputs.map(Buffer.from))).toEqual(Array(9).fill(gzip(TEXTS[0])));
    // The source keeps the answer, so this run takes the same route.
    expect(await posts.hashtagHistogram()).toEqual([{ token: '#a', count: 9 * 59 }]);
  });

  test('are sent if a worker has other files under their paths, unless they changed on the client', async () => {
    const folder = folderOf(Array(3).fill(TEXTS[0]), gzip);
    const [posts, changed] = [await ctx.load(folder, { partitions: 1 }), await ctx.load(folder, { partitions: 1 })];
    const canRead = vi.spyOn(posts.session.executor, 'canRead');
    canRead.mockRejectedValue(new WhistlerError('FILE_CHANGED', 'A worker has a different file.'));
    onTestFinished(() => canRead.mockRestore());
    expect(await posts.tweetCount()).toBe(3 * 59);
    appendFileSync(`${folder}/1.data`, gzip('60,more\n'));
    await expect(changed.tweetCount()).rejects.toMatchObject({
      code: 'FILE_CHANGED',
      message: expect.stringContaining('1.data'),
    });
  });

  test('have the partitions that were asked for, and one that dwarfs the rest is streamed', async () => {
    expect(await partitionsOf(await ctx.load(folderOf(Array(3).fill(TEXTS[0]), gzip), { partitions: 4 }))).toHaveLength(
      4,
    );
    const large = `text\n${rows(5000, (row) => `post ${row}\n`)}`;
    const partitions = await partitionsOf(await ctx.load(folderOf([TEXTS[0], large], gzip), { partitions: 1 }));
    expect(partitions.map(({ inputs }) => inputs.length)).toEqual([0, 1]);
  });
});

describe('a file that a worker unpacks', () => {
  const long = `id,text\n${rows(12_000, (row) => `${row},"#a é\n${`word${row} `.repeat(20)}"\n`)}`;
  const count = async (first, options) => {
    const folder = folderOf([first, gzip(long), gzip(long)], (bytes) => bytes);
    return (await ctx.load(folder, { partitions: 1, ...options })).tweetCount();
  };

  test('may have a record that is longer than a window, or end where a window ends', async () => {
    expect(await count(gzip(`${long}1,"${'long\n'.repeat(500_000)}"\n2,last`))).toBe(36_002);
    const lines = rows(8192, (row) => `{"text":"é ${String(row).padEnd(113, '.')}"}\n`);
    expect(Buffer.byteLength(lines)).toBe(2 ** 20);
    expect(await count(gzip(lines))).toBe(24_000 + 8192);
  });

  test('names the line of an error', async () => {
    await expect(count(gzip(`${long}1,2,3\n`), { strict: true })).rejects.toThrow(
      /0\.data, line 24002: it has 3 fields/,
    );
  });

  test('is not passed over when damage makes it look like another kind of file', async () => {
    const garbled = gzipSync(long, { level: 0 });
    garbled.write('%PDF-', garbled.indexOf('id,text'));
    await expect(count(garbled)).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
  });

  test('is an error when its end is missing, and damage is blamed before the records that it garbles', async () => {
    const garbled = gzipSync(long, { level: 0 });
    garbled.write(',', garbled.indexOf('3000,"') + 1);
    for (const bytes of [gzip(long).subarray(0, -3), garbled]) {
      await expect(count(bytes, { strict: true })).rejects.toMatchObject({
        code: 'FILE_UNREADABLE',
        message: expect.stringContaining('0.data is cut short or damaged'),
      });
    }
  });
});

test('JSON that starts with escaped accents may go on in another encoding', async () => {
  const escaped = rows(40_000, (row) => `{"text":"caf\\u00e9 number ${row}"}\n`);
  const posts = await ctx.load(files.write(gzip(Buffer.from(`${escaped}{"text":"un café"}\n`, 'latin1')), 'escaped'));
  const { texts, codes } = await outcomeOf(posts);
  expect([texts.at(-1), codes]).toEqual(['un café', ['GUESSED_ENCODING']]);
});

describe.skipIf(spawnSync('xz', ['--version']).error)('xz with a filter', () => {
  const xz = (input, ...filters) => execFileSync('xz', [...filters, '--lzma2=preset=0'], { input });
  const line = '#話 語\n';
  const [start, rest] = [`text\n${line.repeat(20_000)}`, line.repeat(5)];

  test('is read by the client and by workers, even if only a later stream has the filter', async () => {
    const joined = Buffer.concat([xz(start), xz(rest, '--delta')]);
    const folder = folderOf([joined, gzip(xz(start + rest, '--x86')), joined], (bytes) => bytes);
    const sent = await ctx.load(folder, { partitions: 1 });
    await partitionsOf(sent, false);
    expect(await sent.hashtagHistogram()).toEqual([{ token: '#話', count: 60_015 }]);
    expect(await (await ctx.load(folder, { partitions: 1 })).tweetCount()).toBe(60_015);
    expect(await (await ctx.load(`${folder}/0.data`)).tweetCount()).toBe(20_005);
  });

  test('is an error if it is cut short, or if the program is missing', async () => {
    const bytes = xz(start, '--delta');
    const count = async (content) => (await ctx.load(folderOf([content], (same) => same))).tweetCount();
    await expect(count(bytes.subarray(0, -5))).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
    vi.stubEnv('PATH', files.path('no-programs'));
    onTestFinished(() => vi.unstubAllEnvs());
    await expect(count(bytes)).rejects.toMatchObject({ code: 'MISSING_DEPENDENCY' });
  });
});

test('packs keep the order, are never empty, and are about equal', () => {
  const packs = (sizes, count) => packEvenly(sizes, (size) => size, count);
  expect(packs([1, 2, 3, 3, 2, 1], 2)).toEqual([
    [1, 2, 3],
    [3, 2, 1],
  ]);
  expect(packs([1, 1, 90], 3)).toEqual([[1], [1], [90]]);
  expect(packs([90, 1, 2, 2, 1], 3)).toEqual([[90], [1, 2], [2, 1]]);
  expect(packs([0, 0], 5)).toEqual([[0], [0]]);
});

test('files that are opened together report in their order, whichever ends first', async () => {
  const open = async (item, { warnings }) => {
    for (let turn = item; turn < 20; turn++) await undefined;
    warnings.push(item);
    if (item > 11) throw new Error(`file ${item}`);
    return item;
  };
  const items = Array.from({ length: 12 }, (_, item) => item);
  const opening = { warnings: [] };
  expect([await openInOrder(items, opening, open), opening.warnings]).toEqual([items, items]);
  await expect(openInOrder([12, 19], opening, open)).rejects.toThrow('file 12');
});

test.each([[[20]], [[1, 20]], [[2, 20]], [[9, 9, 9]]])(
  'eight files are open at once in nested folders of %j',
  async (sizes) => {
    let [open, most] = [0, 0];
    async function openLayer([size, ...inner], opening) {
      if (size) return openInOrder(Array(size).fill(inner), opening, openLayer);
      most = Math.max(most, ++open);
      await setImmediate();
      open--;
    }
    await openLayer(sizes, { warnings: [] });
    expect(most).toBe(8);
  },
);
