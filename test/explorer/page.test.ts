import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { download, useBrowser } from '../support/browser.ts';
import { sharedCluster } from '../support/dask.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { HOSTILE, inShell, serve } from './served.ts';

const { write, path } = scratchFolder();
const open = useBrowser();
const sample = write(sampleCsv());
const LAPTOP = { viewport: { width: 1366, height: 768 }, reducedMotion: 'reduce' };

const panel = (page, name) => page.locator(`[data-panel="${name}"]`);
const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' });
const rowsOf = (csv) => parse(csv, { bom: true, columns: true });
const numberOf = (text) => Number(text.replaceAll(',', ''));

async function settled(page) {
  await page.waitForFunction(() => {
    const isCounting = [...document.querySelectorAll('.count')].some(({ textContent }) => textContent === '…');
    return document.querySelector('.workspace') && !document.querySelector('[aria-busy=true]') && !isCounting;
  });
  return page;
}

async function search(page, text) {
  await page.getByLabel('Search the selected posts').fill(text);
  await page.keyboard.press('Enter');
}

async function openTab(page, name) {
  await page.getByRole('tab', { name }).click();
  await settled(page);
}

async function chipsOf(page) {
  await settled(page);
  return page
    .locator('ol .chip')
    .evaluateAll((chips) => chips.map(({ children }) => `${children[0].textContent}: ${children[1].textContent}`));
}

/** Runs the first command that a panel's dialog shows. */
async function rowsOfCommand(page, opener) {
  await opener.click();
  const command = await page.locator('dialog pre').first().textContent();
  await page.keyboard.press('Escape');
  return rowsOf(await inShell(`${command} --workers 1`));
}

/** The panel's CSV must be what its command prints, and the numbers that it shows must be those. */
async function expectReproduced(page, name, shownOf = undefined) {
  const header = panel(await settled(page), name).locator('> header');
  const rows = await rowsOfCommand(page, button(header, /^Show the command/));
  expect(rows.length, name).toBeGreaterThan(0);
  expect(rowsOf((await download(page, button(header, /^Download.* CSV/).first())).text), name).toEqual(rows);
  const amounts = await panel(page, name).locator('.amount').allTextContents();
  if (shownOf)
    expect(
      amounts.map((amount) =>
        amount
          .match(/[\d,]+(?![\d%])/g)
          .map(numberOf)
          .join(),
      ),
      name,
    ).toEqual(rows.map((row) => shownOf(row).join()));
  return rows;
}

async function ownPage(args) {
  const server = await serve(args);
  onTestFinished(() => server.stop());
  const page = await open(server.url, LAPTOP);
  // A cluster's workers may still be starting.
  page.setDefaultTimeout(100_000);
  return page;
}

describe('the sample', () => {
  let server: Awaited<ReturnType<typeof serve>>;
  beforeAll(async () => {
    server = await serve([sample]);
  });
  afterAll(() => server.stop());
  const at = async (hash = '') => settled(await open(new URL(hash, server.url), LAPTOP));

  test('by mouse: see a peak, ask what it is, read its posts, narrow down and compare', async () => {
    const page = await at();
    expect(page.url()).not.toContain('token');
    expect(
      await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
    ).toEqual([1366, 768]);
    const bars = panel(page, 'volume').locator('g rect');
    await bars.nth(19).hover();
    await page.mouse.down();
    await bars.nth(21).hover();
    const [, dragged] = /^20 Mar 2025 to 22 Mar 2025: (\d+) posts$/.exec(await page.locator('.readout').textContent());
    await page.mouse.up();
    expect(await chipsOf(page)).toEqual(['All posts: 6,398', `20 Mar 2025 to 22 Mar 2025: ${dragged}`]);
    const hours = await expectReproduced(page, 'volume');
    expect(await bars.count()).toBe(hours.length);

    await openTab(page, 'What sets it apart');
    const [typical] = await expectReproduced(page, 'typical-hashtags', (row) => [row.count, row.otherCount]);
    expect(typical.token).toBe('#inundaciónvalclaro');
    await button(panel(page, 'typical-hashtags'), typical.token).click();
    await openTab(page, 'Rankings');
    await button(page, 'Leave out English').click();
    await search(page, 'agua, río');
    const chips = await chipsOf(page);
    const [{ count }] = await rowsOfCommand(page, button(page, /^Show the command.*: Count/));
    expect(chips.slice(2)).toEqual([
      `#inundaciónvalclaro: ${typical.count}`,
      expect.stringMatching(/^not in English: \d+$/),
      `“agua” or “río”: ${count}`,
    ]);
    await expectReproduced(page, 'mentions', (row) => [row.count]);
    const posts = await expectReproduced(page, 'posts');
    expect(await page.locator('.list .text').allTextContents()).toEqual(posts.map(({ text }) => text));
    const marked = (await page.locator('.list mark').allTextContents()).map((text) => text.toLowerCase());
    expect(marked.filter((text) => text === typical.token)).toHaveLength(posts.length);

    await button(page, 'Pin to compare').click();
    await button(page, 'All posts').click();
    await search(page, '#fútbol');
    await expectReproduced(page, 'pinned-words', (row) => [row.count, row.otherCount]);
    expect(await panel(page, 'volume').locator('.legend li').allTextContents()).toEqual([
      '#fútbol',
      expect.stringMatching(/^Pinned: 20 Mar/),
    ]);

    for (let step = 0; step < 3; step++) await page.goBack();
    expect(await chipsOf(page)).toEqual(chips);
    await page.reload();
    expect(await chipsOf(page)).toEqual(chips);
    await button(page, 'Remove #inundaciónvalclaro').click();
    expect(await chipsOf(page)).toHaveLength(4);
    await button(page, 'not in English').click();
    expect((await chipsOf(page))[2]).toMatch(/^in English/);
  });

  test('by keyboard, the focus stays in the panel that was used', async () => {
    const page = await at();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      await settled(page);
    };
    const tabTo = async (selector) => {
      for (
        let stops = 0;
        !(await page.evaluate((wanted) => document.activeElement.matches(wanted), selector));
        stops++
      ) {
        expect(stops).toBeLessThan(30);
        await page.keyboard.press('Tab');
      }
    };
    await tabTo('.timeline svg');
    expect(await page.locator('.readout').textContent()).toBe('15 May 2025: 309 posts');
    await press('Shift+ArrowRight', 'Enter');
    await tabTo('[data-panel=hashtags] .bar');
    await press('ArrowRight', 'Enter');
    expect(await page.evaluate(() => document.activeElement.dataset.panel)).toBe('hashtags');
    await press('/', ...'the', 'Enter');
    const labels = (await chipsOf(page)).map((chip) => chip.split(':')[0]);
    expect(labels).toEqual(['All posts', '15 May 2025 to 16 May 2025', 'not #valclarodecide', '“the”']);
    await tabTo('[role=tab]');
    await press('ArrowRight', 'Enter');
    expect(await panel(page, 'typical-words').locator('.bar').count()).toBe(10);
  });

  test('posts are paged, sampled and shown as a concordance', async () => {
    const page = await at('#word=agua&view-order=likes');
    const texts = async () => (await settled(page)).locator('.list .text').allTextContents();
    await button(page, 'Next').click();
    expect(await texts()).toEqual((await expectReproduced(page, 'posts')).slice(20).map(({ text }) => text));
    await page.getByLabel('Order of the posts').selectOption('sample');
    const first = await texts();
    await button(page, 'Draw again').click();
    expect([first.length, first.join() === (await texts()).join()]).toEqual([30, false]);
    await page.getByLabel('Order of the posts').selectOption('right');
    const lines = await expectReproduced(page, 'posts');
    expect(await page.locator('.concordance li').allTextContents()).toEqual(
      lines.map(({ left, match, right }) => left + match + right),
    );
  });

  test('sentiment, networks, coordination, copies and topics', async () => {
    const page = await at('#view-measure=sentiment&view-split=lang&view-period=week&view-tab=networks');
    await expectReproduced(page, 'sentiment');
    await expectReproduced(page, 'network');
    for (const [name, label] of [
      ['sentiment', 'Spanish'],
      ['network', '#agua'],
    ]) {
      const { text } = await download(page, button(panel(page, name), /^Download SVG/));
      expect(text).toMatch(new RegExp(`^<svg.*>${label}<`, 's'));
      expect(text).not.toMatch(/var\(|NaN/);
    }
    await openTab(page, 'Coordination');
    const [group] = await expectReproduced(page, 'coordination');
    expect(await page.locator('.findings b').first().textContent()).toBe(
      `Group 1: ${group.size} accounts, ${group.posts} posts`,
    );
    await button(page, 'Evidence').click();
    await panel(page, 'evidence').waitFor();
    expect(await expectReproduced(page, 'evidence')).toHaveLength(await page.locator('.moments li').count());
    await openTab(page, 'Copies');
    const [copy] = await expectReproduced(page, 'copies');
    expect(await page.locator('.findings b').first().textContent()).toBe(
      `Group 1: ${copy.posts} posts by ${copy.accounts} accounts`,
    );
    await button(page, 'Evidence').first().click();
    await panel(page, 'copy-evidence').waitFor();
    const copied = await expectReproduced(page, 'copy-evidence');
    expect(copied).toHaveLength(Number(copy.posts));
    expect(await page.locator('.shared q').allTextContents()).toEqual(copied.map(({ text }) => text));

    await button(page, 'Spanish').click();
    await openTab(page, 'Topics');
    const topics = await expectReproduced(page, 'topics', (row) => [row.posts]);
    await panel(page, 'topics').locator('.bar').nth(1).click();
    expect((await chipsOf(page))[2]).toBe(`topic 2: ${topics[1].words.split(', ', 3).join(', ')}: ${topics[1].posts}`);
    // The topic was one of the Spanish posts.
    await button(page, 'Remove in Spanish').click();
    expect(await chipsOf(page)).toHaveLength(1);
  });

  test('the selection is downloaded, and made into a report', async () => {
    const page = await at('#hashtag=agua&dates=2025-04,2025-04');
    const count = (await chipsOf(page))[2].split(': ')[1];
    await button(page, 'Download posts').click();
    expect(rowsOf((await download(page, button(page, 'Save'))).text)).toHaveLength(numberOf(count));
    await page.keyboard.press('Escape');
    await button(page, 'Make a report').click();
    const report = await open(write((await download(page, button(page, 'Save'))).text, 'report.html'));
    expect(await report.locator('.figures dd').first().textContent()).toMatch(new RegExp(`^${count}from 1 file`));
    expect(await report.locator('pre').allTextContents()).toContain(
      `whistler report ${sample} --with-hashtag agua --from 2025-04 --to 2025-04 --output report.html`,
    );
  });

  test('a failed query is a message, and a runaway one shows no old result and can be stopped or replaced', async () => {
    const page = await at();
    await search(page, '/(/');
    expect(
      await panel(await settled(page), 'hashtags')
        .getByRole('alert')
        .textContent(),
    ).toContain('Invalid regular expression');
    await page.goBack();
    await settled(page);
    for (const end of [() => button(panel(page, 'volume'), 'Stop').click(), () => page.goBack()]) {
      const sent = page.waitForRequest(/tables/);
      await search(page, '/(.+)+\\0/');
      await sent;
      expect(await page.locator('.bar, .chart, .list').count()).toBe(0);
      await Promise.all([page.waitForEvent('requestfailed'), end()]);
      if (await button(page, /^Remove/).count()) await page.goBack();
      expect(await (await settled(page)).locator('.list li').count()).toBe(20);
    }
    await search(page, '#agua');
    expect((await chipsOf(page))[1]).toMatch(/^#agua: \d+$/);
  });
});

async function visitEveryTab(page) {
  for (const name of ['What sets it apart', 'Networks', 'Topics', 'Copies', 'Coordination', 'Rankings']) {
    await openTab(page, name);
    expect(await page.getByRole('alert').allTextContents(), name).toEqual([]);
  }
}

test('hostile text stays text', async () => {
  const rows = HOSTILE.flatMap((value, day) =>
    Array(3).fill({
      date: `2025-03-0${day + 1}T10:00:01Z`,
      author: value,
      '<i>': value,
      text: `uno dos tres cuatro #uno #dos @ana ${value}`,
    }),
  );
  const page = await settled(await ownPage([write(csvOf(rows), '<b>.csv')]));
  await page.getByLabel('Split by a column').selectOption('<i>');
  await page.getByLabel('Column', { exact: true }).selectOption('<i>');
  await search(page, 'dos');
  await visitEveryTab(page);
  expect(await page.locator('.list .text').allTextContents()).toEqual(
    rows
      .toReversed()
      .slice(0, 20)
      .map(({ text }) => text),
  );
  await button(panel(page, 'values'), HOSTILE[0]).click();
  expect((await chipsOf(page))[2]).toBe(`<i>: ${HOSTILE[0]}: 3`);
  await expectReproduced(page, 'authors', (row) => [row.count]);
  expect((await download(page, button(panel(page, 'values'), /^Download SVG/))).text).toContain('&lt;img src=x');
  expect([await page.locator('body :is(img, script, i)').count(), await page.locator('h1').textContent()]).toEqual([
    0,
    '<b>.csv',
  ]);
});

test('one post', async () => {
  const page = await settled(
    await ownPage([write(csvOf([{ date: '2025-03-01T10:30:00Z', author: 'ana', lang: 'es', text: 'Hola #agua' }]))]),
  );
  await panel(page, 'volume').locator('g rect').click();
  expect(await chipsOf(page)).toEqual(['All posts: 1', '1 Mar 2025, 10:00 to 10:59: 1']);
  await button(page, 'Sentiment').click();
  await visitEveryTab(page);
  await button(page, 'Leave out #agua').click();
  await visitEveryTab(page);
  expect(await panel(page, 'posts').locator('.empty').textContent()).toContain('No post meets all the conditions');
  await button(page, 'All posts').click();
  await search(page, 'from:anna');
  expect(await (await settled(page)).locator('.analyses > .warnings').textContent()).toContain(
    'No post has the author "anna"',
  );
});

test('the page comes up before a file without dates, authors or languages has been read, and shows its warnings', async () => {
  const pipe = path('pipe.csv');
  execFileSync('mkfifo', [pipe]);
  const page = await ownPage([pipe]);
  await page.getByRole('progressbar').waitFor();
  await writeFile(pipe, `${csvOf(Array(40).fill('This is the water of the town #water'))}41,too,many\n`);
  await settled(page);
  expect(await page.locator('.analyses > .warnings').textContent()).toMatch(
    /^1 warning from reading the files.*line 42/,
  );
  expect(await panel(page, 'volume').textContent()).toContain('No post has a date');
  await button(page, 'English').click();
  expect(await chipsOf(page)).toEqual(['All posts: 40', 'in English: 40']);
  await visitEveryTab(page);
});

test('a page that was left open does not mix its numbers with those of a later start', async () => {
  const first = await serve([write(csvOf([{ lang: 'es', text: 'agua' }])), '--workers', '1']);
  onTestFinished(() => first.stop());
  const page = await settled(await open(first.url, LAPTOP));
  await first.stop();
  const other = write(csvOf(Array(2).fill({ lang: 'es', text: 'agua' })));
  const second = await (await serve([other, '--workers', '1'], { port: first.url.port })).ready();
  onTestFinished(() => second.stop());
  // Opening the new address in another tab gives this one the new cookie too.
  await page.request.get(second.url.href);
  await search(page, 'agua');
  expect(await chipsOf(page)).toEqual(['All posts: 1', '“agua”: ?']);
  expect(await panel(page, 'posts').getByRole('alert').textContent()).toContain('Reload this page');
  await page.reload();
  expect(await chipsOf(page)).toEqual(['All posts: 2', '“agua”: 2']);
});

test('on Dask', async () => {
  const scheduler = await sharedCluster();
  const page = await settled(await ownPage([sample, '--scheduler', scheduler]));
  await button(panel(page, 'hashtags'), '#agua').click();
  await search(page, 'río');
  await expectReproduced(page, 'authors', (row) => [row.count]);
  await expectReproduced(page, 'posts');
  await button(page, /^Show the command.*: Count/).click();
  expect(await page.locator('dialog pre').first().textContent()).toBe(
    `whistler count ${sample} --with-hashtag '#agua' --with-word 'río'`,
  );
});
