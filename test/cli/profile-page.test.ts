import { expect, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { download, useBrowser } from '../support/browser.ts';
import { whistler } from '../support/cli.ts';
import { scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const open = useBrowser();
const sample = files.write(sampleCsv());

test('the page has a bar for each task, memory and CPU, and names as text', async () => {
  const path = files.path('profile.html');
  await whistler(['count', sample, '--partitions', '5', '--matching', '</script>|a', '--profile-html', path]);
  const page = await open(path);
  expect(await page.locator('[data-chart=tasks] .chart rect').count()).toBe(5);
  for (const name of ['memory', 'cpu'])
    expect(await page.locator(`[data-chart=${name}] .chart path`).count()).toBeGreaterThan(1);
  const { text } = await download(page, page.locator('[data-chart=costs] button', { hasText: 'CSV' }));
  expect(text).toContain('where text matches </script>|a');
});

test('a run that fails before any task still gets its page', async () => {
  const path = files.path('failed.html');
  expect((await whistler(['hashtags', sample, '--by', 'nothing', '--profile-html', path])).code).toBe(1);
  expect(await (await open(path)).locator('.figures').textContent()).toContain('0 tasks');
});
