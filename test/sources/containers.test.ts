import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { whistler } from '../support/cli.ts';
import { duckdb } from '../support/duckdb.ts';
import { onEveryExecutor } from '../support/executors.ts';
import { fixture, workbook, zip } from './packing.ts';
import { jsonLines, outcomeOf, POSTS, RECORDS, reader, table } from './reading.ts';

const { ctx, files, load, read, write } = reader();

const SHEET = [['id', 'date', 'user', 'text'], ...POSTS.map(Object.values)];
const PACKED = {
  gzip: gzipSync(table()),
  zstd: fixture('posts.csv.zst'),
  bzip2: fixture('posts.csv.bz2'),
  xz: fixture('posts.csv.xz'),
  'zstd with a long window': fixture('posts-long-window.csv.zst'),
};

let parquets = 0;
async function parquet(select, options = '') {
  const path = files.path(`duck-${++parquets}`);
  await duckdb(`copy (${select}) to '${path}' (format parquet${options})`);
  return readFileSync(path);
}
const postsAsParquet = (options) =>
  parquet(
    `select id::bigint id, created_at::timestamptz created_at, "user", text from read_json('${write(jsonLines(RECORDS))}', columns={id:varchar, created_at:varchar, "user":varchar, text:varchar})`,
    options,
  );

onEveryExecutor((env) => {
  test('files of every kind are read in one glob', async () => {
    const kinds = [...Object.values(PACKED), table(';'), jsonLines(RECORDS), JSON.stringify({ data: RECORDS })];
    kinds.push(zip({ 'a.csv': table() }), workbook({ posts: SHEET }), await postsAsParquet());
    for (const [index, content] of kinds.entries()) files.write(content, `${env.name}/${index}.data`);
    const glob = files.path(`${env.name}/*.data`);
    const { posts, codes } = await outcomeOf(await env.ctx.load(glob));
    expect([posts, codes]).toEqual([kinds.flatMap(() => POSTS), []]);

    // Workers that cannot see the files are sent the compressed ones and the row group as they are stored.
    const sent = await env.ctx.load(glob, { partitions: 1 });
    const canRead = vi.spyOn(sent.session.executor, 'canRead').mockResolvedValue(false);
    onTestFinished(() => canRead.mockRestore());
    expect(await outcomeOf(sent)).toMatchObject({ posts, codes });
  });

  test('rows from memory are read', async () => {
    expect(await (await env.ctx.fromRows(POSTS)).page()).toEqual(POSTS);
  });
});

describe('compressed files', () => {
  test.each(Object.entries(PACKED))('%s may be joined end to end, but not cut or changed', async (_, bytes) => {
    expect((await read(Buffer.concat([bytes, bytes]))).posts).toEqual([...POSTS, ...POSTS]);
    const changed = Buffer.from(bytes);
    changed[bytes.length >> 1] ^= 1;
    for (const content of [changed, ...[1, 4, 9, 100].map((lost) => bytes.subarray(0, -lost))]) {
      await expect(read(content)).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
    }
  });

  test('a long file is read in several tasks, and a cut at its end is an error', async () => {
    const rows = Array.from({ length: 20_000 }, (_, id) => `${id},"#a é\n${`word${id} `.repeat(100)}"\n`);
    const bytes = gzipSync(`id,text\n${rows.join('')}`, { level: 1 });
    expect(await (await load(bytes)).hashtagHistogram()).toEqual([{ token: '#a', count: 20_000 }]);
    await expect(load(bytes.subarray(0, -3)).then((posts) => posts.tweetCount())).rejects.toMatchObject({
      code: 'FILE_UNREADABLE',
    });
  });

  test('one that grows without measure, or is packed again and again, is refused', async () => {
    const bomb = Buffer.concat([
      gzipSync('text\né\n'),
      ...Array(40).fill(gzipSync(`${'a'.repeat(999)}\n`.repeat(8000))),
    ]);
    await expect(load(gzipSync(bomb)).then((posts) => posts.tweetCount())).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
    const layered = [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), table());
    await expect(load(layered)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});

describe('folders and archives', () => {
  const part = (number, text) =>
    `window.YTD.tweets.part${number} = ${JSON.stringify([{ tweet: { id_str: `${number}`, full_text: text, entities: {} } }])}`;
  const X_ARCHIVE = {
    'Your archive.html': '<html>',
    'data/account.js': 'window.YTD.account.part0 = [{"account": {"username": "ana"}}]',
    'data/like.js': 'window.YTD.like.part0 = [{"like": {"fullText": "not hers"}}]',
    'data/tweets-part1.js': part(1, 'second'),
    'data/tweets.js': part(0, 'first'),
  };
  const MIXED = {
    '.hidden.csv': table(),
    README: 'All about these posts',
    _SUCCESS: '',
    'a/1.csv.gz': PACKED.gzip,
    'b.jsonl': jsonLines(RECORDS),
    'notes.txt': 'to do: read them',
    'users.csv': 'id,followers\n1,2\n',
  };
  const asFolder = (entries, name) => {
    for (const [path, content] of Object.entries(entries)) files.write(content, `${name}/${path}`);
    return files.path(name);
  };

  describe.each([
    ['folder', asFolder],
    ['zip', (entries) => write(zip(entries))],
  ])('a %s', (_, pack) => {
    test("of X's archive gives its owner's posts alone", async () => {
      const { posts, codes } = await outcomeOf(await ctx.load(pack(X_ARCHIVE, 'x')));
      expect([posts.map(({ author, text }) => `${author}: ${text}`), codes]).toEqual([
        ['ana: second', 'ana: first'],
        [],
      ]);
    });

    test('gives its posts, and names the files that it leaves out', async () => {
      const { posts, warnings } = await outcomeOf(await ctx.load(pack(MIXED, 'mixed')));
      expect(posts).toEqual([...POSTS, ...POSTS]);
      expect(warnings).toMatchObject([
        { code: 'SKIPPED_FILES', count: 3, message: expect.stringContaining('notes.txt') },
      ]);
    });
  });

  test('a stray text in a glob is reported', async () => {
    asFolder({ 'a.csv': table(), 'b.md': 'About\n' }, 'stray');
    expect((await outcomeOf(await ctx.load(files.path('stray/*')))).codes).toEqual(['GUESSED_FORMAT']);
  });

  test('a damaged archive is an error', async () => {
    const stored = Buffer.from(zip({ 'a.csv': table() }, { level: 0 }));
    await expect(read(stored.subarray(0, -10))).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
    stored[stored.indexOf('luis')] ^= 1;
    await expect(read(stored)).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
  });
});

describe('workbooks', () => {
  test('may have a title, other sheets, and days counted from 1904', async () => {
    const sheets = { notes: [['Made by Ana in the spring']], empty: [], posts: [['Posts'], [], ...SHEET] };
    expect(await read(workbook(sheets, { is1904: true }))).toMatchObject({ posts: POSTS, codes: [] });
  });

  test('with posts in several sheets are a question', async () => {
    const content = workbook({ a: SHEET, b: SHEET.slice(0, 2) });
    await expect(load(content)).rejects.toMatchObject({
      code: 'AMBIGUOUS_INPUT',
      message: expect.stringContaining('--sheet'),
    });
    expect((await read(content, { sheet: 'b' })).posts).toEqual(POSTS.slice(0, 1));
  });

  test('name the row of a problem', async () => {
    const timeline = (await load(workbook({ a: [...SHEET, [], [4, 'soon', 'bo', 'a']] }))).groupByDate();
    await timeline;
    expect(timeline.warnings[0].message).toContain('row 6: "soon"');
  });
});

describe("DuckDB's Parquet", () => {
  test.each(['uncompressed', 'gzip', 'zstd', 'brotli', 'lz4'])('is read when %s', async (codec) => {
    expect((await read(await postsAsParquet(`, compression ${codec}`))).posts).toEqual(POSTS);
  });

  test('is read by row group, with numbers, nulls, structs and times without a zone', async () => {
    const select = `select i id, timestamp '2020-01-01' + to_minutes(i) date, if(i % 2, '#odd', null) as text, i / 2 score,
      {'screen_name': 'u' || i} "user", ['http://a.org/' || i] urls from range(5000) t(i)`;
    const { posts } = await read(await parquet(select, ', row_group_size 2048'), { timeZone: 'America/Lima' });
    expect(posts.map(({ id }) => Number(id))).toEqual([...Array(5000).keys()]);
    expect(posts.slice(0, 2)).toMatchObject([
      { date: new Date('2020-01-01T05:00Z'), text: '', score: 0, author: 'u0' },
      { date: new Date('2020-01-01T05:01Z'), text: '#odd', score: 0.5, author: 'u1', links: 'http://a.org/1' },
    ]);
  });

  test('is refused when a page claims more values than it could ever hold', async () => {
    const bytes = await parquet("select 'a post' as text from range(3)", ', compression uncompressed');
    // The definition levels: their length, and one run of three. It becomes a run of two billion.
    const levels = bytes.indexOf(Buffer.from([2, 0, 0, 0, 6, 1]));
    expect(levels).toBeGreaterThan(0);
    bytes.set([0xfe, 0xff, 0xff, 0xff, 0x0f], levels + 4);
    await expect(read(bytes)).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
  });

  test('is refused when cut short', async () => {
    await expect(load((await postsAsParquet()).subarray(0, -9))).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
  });
});

test.each([
  ['\xd0\xcf\x11\xe0\xa1\xb1', '.xlsx'],
  ['<!DOCTYPE html><html>', 'web page'],
  ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02\x03\x04\x08\x06', 'binary'],
])('%j is refused for what it is', async (start, cause) => {
  await expect(load(Buffer.from(start, 'latin1'))).rejects.toMatchObject({
    code: 'UNKNOWN_FORMAT',
    message: expect.stringContaining(cause),
  });
});

describe('the command', () => {
  test('reads standard input in any format, and leaves no copy', async () => {
    const TMPDIR = files.path('temporary');
    mkdirSync(TMPDIR);
    const result = await whistler(['hashtags', '-'], { input: gzipSync(workbook({ a: SHEET })), env: { TMPDIR } });
    expect(result).toMatchObject({ code: 0, stdout: 'token,count\n#agua,1\n#méxico,1\n', stderr: '' });
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  test('inspect shows what was detected, the first posts and the warnings', async () => {
    const path = write(Buffer.from('Fecha;Texto\n25/02/2020;la niñez \x1b[31m\n', 'latin1'));
    const { code, stdout, stderr } = await whistler(['inspect', path]);
    expect(stdout).toMatch(/encoding +windows-1252[\s\S]*separator +semicolon[\s\S]*date order +day, month, year/);
    expect(stdout).toContain('la niñez \\u001b[31m');
    expect([code, stderr]).toEqual([0, expect.stringContaining('--encoding')]);
  });

  test('inspect shows posts whose dates are in doubt, and takes the options that settle them', async () => {
    const path = write('when,text,where\n01/02/2020,a,Lima\n');
    const inspect = async (...flags) =>
      JSON.parse((await whistler(['inspect', path, '--format', 'json', ...flags])).stdout);
    expect(await inspect()).toMatchObject({ posts: [{ text: 'a' }], warnings: [{ code: 'AMBIGUOUS_INPUT' }] });
    expect(await inspect('--date-format', 'dmy', '--column', 'place=where')).toMatchObject({
      posts: [{ date: '2020-02-01T00:00:00.000Z', place: 'Lima' }],
      warnings: [],
    });
  });
});
