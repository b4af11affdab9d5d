import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { whistler } from '../support/cli.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { distinctWordsCsv } from '../support/large.ts';

const files = scratchFolder();
const posts = files.write(
  csvOf([
    { date: '2020-01-01T03:00Z', text: 'El río crece #Agua #Río @ana @bo' },
    { date: '2020-01-03T12:00Z', text: 'el río baja #agua @Ana' },
  ]),
);

test.each([
  ['count', 'count\n2\n'],
  ['count --from 2020-01-02 --scheduler processes --workers 2 --partitions 3', 'count\n1\n'],
  ['timeline', 'date,count\n2020-01-01,1\n2020-01-02,0\n2020-01-03,1\n'],
  ['timeline --by month --tz America/Lima', 'date,count\n2019-12-01,1\n2020-01-01,1\n'],
  ['hashtags', 'token,count\n#agua,2\n#río,1\n'],
  ['hashtags -k 1 --format jsonl', '{"token":"#agua","count":2}\n'],
  ['hashtags -k 1 --format json', '[\n  {"token":"#agua","count":2}\n]\n'],
  ['hashtags --to 2019-01-01 --format json', '[]\n'],
  ['mentions', 'token,count\n@ana,2\n@bo,1\n'],
  ['ngrams -n 2 --language es', 'token,count\nrío baja,1\nrío crece,1\n'],
  ['ngrams -n 6 -k 1 --unit char', 'token,count\nel río,2\n'],
  ['hashtags --by day -k 1 --count-posts', 'group,token,count\n2020-01-01,#agua,1\n2020-01-03,#agua,1\n'],
  ['timeline --by month --token #agua,crece', 'date,token,count\n2020-01-01,#agua,2\n2020-01-01,crece,1\n'],
  ['posts --with-word baja --no-retweets', 'date,text\n2020-01-03T12:00:00.000Z,el río baja #agua @Ana\n'],
  ['count --matching crece --matching baja', 'count\n2\n'],
  ['count --only-retweets', 'count\n0\n'],
  ['count --distinct text --sample 1 --with-mention ana --matching r.o', 'count\n1\n'],
  [
    'compare --with-word baja --min-count 1 --format jsonl',
    expect.stringMatching(/^{"token":"baja","count":1,"otherCount":0,.*\n$/),
  ],
  ['compare --with-word baja --against-to 2020-01-01 --min-count 1', expect.stringMatching(/logRatio\nbaja,1,0,.*\n$/)],
  ['compare --by day --of hashtags --min-count 1', expect.stringMatching(/^date,.*\n2020-01-01,#río,1,0,/)],
  ['ngrams --collocations', expect.stringMatching(/pmi\nel río,2,.*,1\n$/)],
  ['network', 'source,target,weight\n#agua,#río,1\n'],
  ['network --of mentions --min-weight 2', 'source,target,weight\n'],
])('whistler %s', async (line, stdout) => {
  const stderr = /^compare --with/.test(line) ? expect.stringMatching(/^Selected: .*\nAgainst: .*\n$/) : '';
  expect(await whistler([...line.split(' '), posts])).toMatchObject({ code: 0, stdout, stderr });
});

test("the user's stop words come from a file", async () => {
  const list = files.write('\ufeffEL\r\nrío\r\ncrece\r\n', 'stop.txt');
  expect((await whistler(['ngrams', posts, '--stopwords', list])).stdout).toBe('token,count\nbaja,1\n');
});

test("a command's help has its columns and examples", async () => {
  const { code, stdout } = await whistler(['network', '--help']);
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/source, target,\s+weight.*Examples:\n {2}whistler network/s),
  ]);
});

test('warnings go to standard error', async () => {
  const { code, stdout, stderr } = await whistler(['count', files.write(`id,text\n${'1,a\n'.repeat(30)}broken\n`)]);
  expect([code, stdout, stderr]).toEqual([0, 'count\n30\n', expect.stringMatching(/^warning: .*line 32/)]);
});

test.each([
  [['hashtags', files.path('none.csv')], 1, 'no such file'],
  [['hashtags', posts, '--text', 'body'], 1, '"date", "text"'],
  [['hashtags', files.write(`id,text\n${'1,a\n'.repeat(30)}2,"open\n`)], 1, 'line 32: a quoted field is not closed'],
  [['hashtags', posts, '-k', 'ten'], 2, 'whole number'],
  [['hashtags', posts, '--tz', 'Nowhere'], 2, 'IANA'],
  [['hashtags', posts, '--top', '3'], 2, 'unknown option'],
  [['hashtags', posts, '-o', 'out.docx'], 2, '.csv'],
  [['hashtags', posts, '-o', posts], 2, 'also an input'],
  [['hashtags', posts, '-o', files.path('no/folder.csv')], 1, 'Cannot write'],
  [['compare', posts], 2, 'nothing to compare with'],
  [['count', posts, '--matching', '('], 2, 'Invalid regular expression'],
  [['hashtags', posts, '--by', 'place'], 1, 'no column "place"'],
  [['count', posts, '-o', files.path('same.json'), '--trace', files.path('same.json')], 2, 'file of their own'],
  [['count', posts, '--with-language', 'sp'], 2, 'es or spanish'],
  [['copies', posts, '--pairs', '--group', '1'], 2, "with option '--group <number>'"],
  [['coordination', posts, '--same', 'text', '--group', '1', '--format', 'gexf'], 2, '--group gives a table'],
  [['hashtags'], 2, 'missing required argument'],
  [['hashtag', posts], 2, 'Did you mean hashtags'],
  [['hashtags', files.path('\x1b[2J.csv')], 1, '\\u001b[2J'],
])('%j fails with a message and no result', async (args, code, message) => {
  const result = await whistler(args);
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/\n\s+at /);
});

describe('-o', () => {
  test('takes the format from the extension', async () => {
    await whistler(['hashtags', posts, '-k', '1', '-o', files.path('tags.json')]);
    expect(JSON.parse(readFileSync(files.path('tags.json'), 'utf8'))).toEqual([{ token: '#agua', count: 2 }]);
  });

  test('leaves the old file when the run fails', async () => {
    const output = files.write('old', 'kept/tags.csv');
    const { code } = await whistler(['timeline', files.write('text\n#a\n'), '-o', output]);
    expect([code, readFileSync(output, 'utf8'), readdirSync(files.path('kept'))]).toEqual([1, 'old', ['tags.csv']]);
  });
});

describe('with a long result', () => {
  const large = files.write(distinctWordsCsv(20_000, 50));

  test('a closed pipe does not swallow warnings', async () => {
    const twoColumns = distinctWordsCsv(2000, 50).replaceAll('\n', ',x\n');
    const running = whistler(['ngrams', files.write(`${twoColumns}one,too,many\n`), '-k', '0']);
    running.child.stdout.once('data', () => running.child.stdout.destroy());
    expect(await running).toMatchObject({ code: 0, stderr: expect.stringContaining('line 2002') });
  });

  test('a closed pipe is quiet', async () => {
    const running = whistler(['ngrams', large, '-k', '0']);
    running.child.stdout.once('data', () => running.child.stdout.destroy());
    expect(await running).toMatchObject({ code: 0, stderr: '' });
  });

  test.skipIf(process.platform === 'win32')('Ctrl-C leaves no file', async () => {
    const folder = files.write('', 'stopped/keep').slice(0, -'/keep'.length);
    const running = whistler(['ngrams', large, '-k', '0', '-o', `${folder}/words.csv`]);
    await expect.poll(() => readdirSync(folder).length, { interval: 5, timeout: 60_000 }).toBe(2);
    running.child.kill('SIGINT');
    expect([(await running).code, readdirSync(folder)]).toEqual([130, ['keep']]);
  });
});
