// Parsed objects, and a layout's `expand`, are the oracle for what is read from trees.
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Meter } from '../../src/common/meter.ts';
import { readObjects } from '../../src/sources/formats/json/read-objects.ts';
import { readTrees } from '../../src/sources/formats/json/read-trees.ts';
import { Reading } from '../../src/sources/formats/piece-reading.ts';
import { layoutNamed } from '../../src/sources/layouts/layouts.ts';
import { REFERENCE_FIELDS, STANDARD_FIELDS } from '../../src/sources/mapping/fields.ts';
import { Kernel } from '../../src/wasm/kernel.ts';
import { seeded } from '../support/arbitraries.ts';
import { LAYOUT_RECORDS } from './layout-records.ts';
import { jsonLines } from './reading.ts';

const FIELDS = [...STANDARD_FIELDS, ...REFERENCE_FIELDS];

const PATHS = {
  id: ['id', 'uri'],
  author: ['author_id', 'author.handle'],
  text: ['text', 'record.text'],
  links: ['entities.urls'],
  likes: ['likeCount', 'public_metrics.like_count'],
  lang: ['record.langs.0', 'record.langs.length', 'referenced_tweets.1.type'],
  other: ['author', 'record.facets.0'],
};
const KNOWN_KEYS = ['created_at', 'lang', 'repostCount'];

async function outcome(read, layout, bytes, fields, within, keepsPosts = false) {
  const mapping = {
    fields: Object.entries(layoutNamed(layout)?.columns ?? PATHS),
    references: REFERENCE_FIELDS,
    ...{
      parts: {},
      numbers: [],
      repairs: [],
      guardedColumns: [],
      idPrefix: '',
      countsEmptyTexts: true,
      dates: { timeZone: 'UTC' },
    },
  };
  const kernel = new Kernel();
  const reading = new Reading({ file: 'posts' }, [bytes], {
    kernel,
    meter: new Meter(),
    fields,
    strict: false,
    keepsPosts,
  });
  const posts = [];
  for await (const batch of read(
    { format: 'json', layout, within, mapping, knownKeys: layout ? undefined : KNOWN_KEYS },
    reading,
  )) {
    const columns = fields.map((field) => batch.strings(field));
    for (let row = 0; row < batch.size; row++) posts.push([batch.lineOf(row), ...columns.map((column) => column[row])]);
    kernel.releaseScratch();
  }
  kernel.close();
  return { posts, report: reading.report };
}

/** JSON that can take the place of any value. */
const ODD_VALUES = [
  ...['null', 'true', 'false', '0', '-0', '7', '1.50', '1e2', '01', '1.2.3', '12345678901234567890', 'NaN'],
  ...['Infinity', '-Infinity'],
  ...['""', '"text"', '"1"', '"20"', '"record"', '"retweeted"', '"RT @a: b"', '"\\ufdd01.50"', '"\\ud800"', '"a\tb"'],
  ...['[]', '{}', '[null]', '[[]]', '["a",]', '[{}]', '{"toString":1}', '\x0b{}'],
];

const valuesIn = (value) => [
  value,
  ...(value && typeof value === 'object' ? Object.values(value).flatMap(valuesIn) : []),
];

/** Writes a record, with a change to each of the values whose number is in `changes`. */
function written(record, changes, keys) {
  const others = valuesIn(record);
  const planned = new Map(changes.map((change) => [change.place % others.length, change]));
  let place = 0;
  const write = (value, key) => {
    const { kind, choice } = planned.get(place++) ?? {};
    const name = key === undefined ? '' : `${JSON.stringify(key)}:`;
    let json = JSON.stringify(value);
    if (Array.isArray(value)) json = `[${value.flatMap((item) => write(item))}]`;
    else if (value && typeof value === 'object')
      json = `{${Object.keys(value).flatMap((one) => write(value[one], one))}}`;
    const odd = ODD_VALUES[choice % ODD_VALUES.length];
    const other = JSON.stringify(others[choice % others.length]);
    const newName = key === undefined ? '' : `"${keys[choice % keys.length]}":`;
    return {
      undefined: [name + json],
      drop: [],
      odd: [name + odd],
      other: [name + other],
      repeat: [name + json, name + other],
      add: [name + json, newName + (choice % 2 ? odd : other)],
      rename: [newName + json],
      unwrap: [name + (Array.isArray(value) ? JSON.stringify(value[0] ?? null) : `[${json}]`)],
      escape: [` ${name.replace(/[a-z]/, (letter) => `\\u00${letter.charCodeAt(0).toString(16)}`)}\t${json} `],
    }[kind];
  };
  return write(record).join();
}

const change = fc.record({
  place: fc.noBias(fc.nat()),
  choice: fc.noBias(fc.nat()),
  kind: fc.constantFrom('drop', 'odd', 'odd', 'other', 'repeat', 'add', 'add', 'rename', 'unwrap', 'escape'),
});

describe.each(Object.entries(LAYOUT_RECORDS))('the scan of %s', (layout, records) => {
  const { keys } = layoutNamed(layout).scan;
  const line = fc
    .tuple(fc.constantFrom(...records), fc.array(change, { maxLength: 5 }))
    .map(([record, changes]) => written(record, changes, keys));

  test('reads the usual records without making objects', async () => {
    const bytes = Buffer.from(jsonLines(records));
    const expected = await outcome(readObjects, layout, bytes, FIELDS);
    for (const [index] of FIELDS.entries()) expect(expected.posts.some((post) => post[index + 1] !== '')).toBe(true);
    const expand = vi.spyOn(layoutNamed(layout), 'expand');
    expect(await outcome(readTrees, layout, bytes, FIELDS)).toEqual(expected);
    expect(expand).not.toHaveBeenCalled();
    expand.mockRestore();
  });

  test('gives the posts and problems that objects give, for any records and fields', async () => {
    const fields = fc.oneof(fc.constant(FIELDS), fc.subarray(FIELDS, { maxLength: 2 }));
    const lines = fc.array(line, { minLength: 1, maxLength: 30, size: 'max' });
    await fc.assert(
      fc.asyncProperty(lines, fields, fc.boolean(), fc.nat(), async (all, read, isPaged, damage) => {
        const pages = all.map((one, index) => `{"feed":[${all.slice(index + 1, index + 2).concat(one)}]}`);
        const bytes = Buffer.from((isPaged ? pages : all).join('\n'));
        if (damage % 4 === 0) bytes[(damage >> 2) % bytes.length] = damage % 8 ? 0xff : 0x22;
        const run = (reader) => outcome(reader, layout, bytes, read, isPaged ? ['feed'] : undefined);
        expect(await run(readTrees)).toEqual(await run(readObjects));
      }),
      seeded(80),
    );
  });
});

test('paths give the posts and problems that objects give', async () => {
  const records = [...LAYOUT_RECORDS.bluesky.slice(0, 2), ...LAYOUT_RECORDS['x-v2'].slice(2)];
  const keys = ['record.text', 'text', 'id', 'feed', 'handle', 'late', 'author', '0'];
  const line = fc
    .tuple(fc.constantFrom(...records), fc.array(change, { maxLength: 4 }))
    .map(([record, changes]) => written(record, changes, keys));
  const lines = fc.array(line, { minLength: 1, maxLength: 30, size: 'max' });
  await fc.assert(
    fc.asyncProperty(
      lines,
      fc.subarray(Object.keys(PATHS)),
      fc.boolean(),
      fc.boolean(),
      async (all, fields, isPaged, keeps) => {
        const bytes = Buffer.from(all.map((one) => (isPaged ? `{"feed":[${one}]}` : one)).join('\n'));
        const run = (reader) => outcome(reader, undefined, bytes, fields, isPaged ? ['feed'] : undefined, keeps);
        expect(await run(readTrees)).toEqual(await run(readObjects));
      },
    ),
    seeded(100),
  );
});

test('a line whose tree is too large, and a page with more posts than a batch, lose nothing', async () => {
  const page = (count) => ({ data: Array.from({ length: count }, (_, id) => ({ id: `${id}`, text: 'a' })) });
  const { posts } = await outcome(readTrees, 'x-v2', Buffer.from(jsonLines([9000, 26_000, 1].map(page))), ['id']);
  expect(posts.length).toBe(35_001);
  expect([8999, 9000, 34_999, 35_000].map((index) => posts[index].join())).toEqual(['0,8999', '1,0', '1,25999', '2,0']);
});

test.each([
  ['bluesky', '{"record":{"text":12345678901234567890}}'],
  ['x-v2', '{"text":12345678901234567890}'],
])('a text of %s that is a long number is left to the parser, which makes it a string', async (layout, line) => {
  const { posts } = await outcome(readTrees, layout, Buffer.from(line), ['id', 'text']);
  expect(posts).toEqual([[0, '', '12345678901234567890']]);
});
