import fc from 'fast-check';
import { expect, test } from 'vitest';
import { draggedDates, periodsFor, rangeOfBars, within } from '../../src/explorer/browser/panels/periods.ts';
import { wordingOf } from '../../src/explorer/browser/panels/wording.ts';
import { conditionOf } from '../../src/explorer/browser/search-syntax.ts';
import { hashOf, placeOf } from '../../src/explorer/browser/state/address.ts';
import { HOSTILE } from './served.ts';

test('any selection comes back from its address', () => {
  const text = fc.oneof(fc.constantFrom('', ...HOSTILE), fc.string({ unit: 'grapheme', maxLength: 4 }));
  const [values, not] = [fc.array(text, { minLength: 1, maxLength: 3 }), fc.constantFrom(true, undefined)];
  const date = fc.constantFrom(undefined, '2020', '2020-03-01T10:00+05:45');
  const kind = fc.constantFrom;
  const condition = fc.oneof(
    fc.record({ kind: kind('word', 'hashtag', 'mention', 'author'), values, not }),
    fc.record({ kind: kind('pattern'), pattern: text, not }),
    fc.record({ kind: kind('column'), column: text, values, not }),
    fc.record({ kind: kind('order'), column: text, sign: kind('<', '>='), bound: text }),
    fc.record({ kind: kind('dates'), from: date, to: date }),
    fc.record({ kind: kind('retweet'), not }),
    fc.record({ kind: kind('topic'), topic: fc.nat(20), not }),
  );
  const place = fc.record({
    selection: fc.array(condition),
    pinned: fc.array(condition, { minLength: 1 }),
    view: fc.record({ split: text }),
  });
  fc.assert(
    fc.property(place, (given) => void expect(placeOf(new URL(hashOf(given), 'http://localhost').hash)).toEqual(given)),
    { seed: 1 },
  );
});

test.each([
  [' cambio climático ', { kind: 'word', values: ['cambio climático'] }],
  ['"sí, se puede", agua', { kind: 'word', values: ['sí se puede', 'agua'] }],
  ['-#agua, #sequía', { kind: 'hashtag', values: ['#agua', '#sequía'], not: true }],
  ['@ana', { kind: 'mention', values: ['@ana'] }],
  ['from:ana', { kind: 'author', values: ['ana'] }],
  ['-/a,b/', { kind: 'pattern', pattern: 'a,b', not: true }],
  ['Place != "León, México"', { kind: 'column', column: 'place', values: ['León, México'], not: true }],
  ['place=', { kind: 'column', column: 'place', values: [''] }],
  ['likes>=100', { kind: 'order', column: 'likes', sign: '>=', bound: '100' }],
  ['date<2020-03-01 10:00', { kind: 'order', column: 'date', sign: '<', bound: '2020-03-01T10:00' }],
  ['-plaec=León', { kind: 'column', column: 'plaec', values: ['León'], not: true }],
  ['te quiero <3', { kind: 'word', values: ['te quiero <3'] }],
  [' , ', undefined],
])('the search %j', (typed, condition) => {
  expect(conditionOf(typed, ['likes', 'place'])).toEqual(condition);
});

test.each([
  ['@ana Vota hoy (o nunca) #uno https://t.co/a', 'Vota hoy \\(o nunca\\)'],
  ['#uno #dos #tres y #cuatro #cinco https://t.co/a', '#uno #dos #tres y #cuatro #cinco'],
  ['#uno #dos #tres #cuatro #cinco', '#uno #dos #tres #cuatro #cinco'],
])('the wording of the copy %j', (text, pattern) => {
  expect(wordingOf(text)).toEqual({ kind: 'pattern', pattern });
});

test('a drag beside the selected dates, over those of a pinned selection, selects what was dragged', () => {
  const april = [{ kind: 'dates', from: '2020-04-01', to: '2020-04-30' }];
  for (const month of ['2020-03', '2020-05']) {
    const range = { from: `${month}-02`, to: `${month}-15` };
    expect(draggedDates(range, april)).toEqual(range);
  }
  expect(draggedDates({ from: '2020-04-30', to: '2020-05-03' }, april)).toEqual({
    from: '2020-04-30',
    to: '2020-04-30',
  });
});

test('bars stand for whole periods, but never for more than the dates that are selected', () => {
  const weeks = rangeOfBars({ by: 'week', dates: ['2024-02-19', '2024-02-26'] }, 0, 1);
  expect(weeks).toEqual({ from: '2024-02-19', to: '2024-03-03' });
  expect(within(weeks, [{ kind: 'dates', from: '2024-02-21', to: '2024-02' }])).toEqual({
    from: '2024-02-21',
    to: '2024-02',
  });
  const hour = rangeOfBars({ by: 'hour', dates: ['2024-02-19T14:00-05:00'] }, 0, 0);
  expect(within(hour, [{ kind: 'dates', from: '2024-02-19', to: '2024-02-19' }])).toEqual({
    from: '2024-02-19T14:00-05:00',
    to: '2024-02-19T14:59:59.999-05:00',
  });
  expect([hour, weeks, { from: '2010-01-01', to: '2022-01-01' }].map((range) => periodsFor([range])[0])).toEqual([
    'hour',
    'day',
    'month',
  ]);
});
