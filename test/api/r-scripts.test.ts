import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rScript } from '../../src/index.ts';
import { LIBRARY, program, whistler } from '../support/cli.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';
import { testWithR } from '../support/r.ts';

const files = scratchFolder();
let scripts = 0;
const scriptFile = (source) => files.write(source, `my scripts/script-${++scripts}.R`);
const script = (source, ...rest) => rScript(scriptFile(source), ...rest);

const TEXTS = ['say "sí",\r\nor \\n 👩🏽‍💻', 'NA', '', 'ñ'.repeat(12_000)];
const path = files.write(
  csvOf(TEXTS.map((text, row) => ({ id: `150000000000000000${row}`, date: `2020-0${row + 1}-01`, likes: row, text }))),
);

/** A script that starts a program, says where they both are, and never ends. */
function endlessScript() {
  const note = files.path(`note-${++scripts}`);
  const source = `
    child <- system("sleep 100 >/dev/null & echo $!", intern = TRUE)
    note <- ${JSON.stringify(note)}
    writeLines(c(dirname(tempdir()), Sys.getpid(), child), paste0(note, ".part"))
    file.rename(paste0(note, ".part"), note)
    Sys.sleep(100)`;
  const isRunning = (pid) => {
    try {
      // Without an init process, a container keeps its orphans as zombies.
      return (
        process.kill(Number(pid), 0) &&
        !(process.platform === 'linux' && /\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8')))
      );
    } catch {
      return false;
    }
  };
  const remains = () => {
    const [folder, ...pids] = readFileSync(note, 'utf8').trim().split('\n');
    return [...[folder].filter(existsSync), ...pids.filter(isRunning)];
  };
  return {
    file: scriptFile(source),
    async started() {
      await expect.poll(() => existsSync(note), { timeout: 30_000 }).toBe(true);
      expect(remains()).toHaveLength(3);
    },
    gone: () => expect.poll(remains, { timeout: 10_000 }).toEqual([]),
  };
}

onEveryExecutor((env) => {
  const load = (partitions = 1) => env.ctx.load(path, { partitions });

  testWithR('quotes, line breaks, emoji and long texts go to R and back, also with empty partitions', async () => {
    const run = (await load(3))
      .histogram(script('paste0(args, posts$text, nchar(posts$text))', ['-g "é" $HOME;']))
      .run({ profile: true });
    const tokens = TEXTS.map((text) => `-g "é" $HOME;${text}${[...text].length}`);
    expect((await run).map(({ token }) => token).sort()).toEqual(tokens.sort());
    expect(run.profile.tasks.some(({ seconds }) => seconds.subprocess > 0)).toBe(true);
  });

  testWithR('the four primitives take scripts', async () => {
    const posts = await load();
    const columns = ['id'];
    const result = await env.ctx.compute({
      histogram: posts.histogram(script('data.frame(row = c(4, 2), token = posts$id[c(4, 2)])'), {
        columns,
        by: 'month',
        weight: 'likes',
      }),
      network: posts.coonet(
        script('lapply(format(posts$date, "%m"), function(month) c("a", if (month < "03") "b", NA))'),
      ),
      range: posts
        .range(script('ifelse(posts$text == "NA", NA, nchar(posts$text))'), { max: 10, columns: ['text'] })
        .page(),
      matrix: posts.matrixSum(script('data.frame(año = as.numeric(posts$likes) / 2, empty = posts$text == "")')),
    });
    expect(result.histogram).toEqual([
      { group: '2020-02-01', token: '1500000000000000001', count: 1 },
      { group: '2020-04-01', token: '1500000000000000003', count: 3 },
    ]);
    expect(result.network.edges).toEqual([{ source: 'a', target: 'b', weight: 2 }]);
    expect(result.range).toMatchObject([{ id: '1500000000000000002', date: new Date('2020-03-01'), score: 0 }]);
    expect(result.matrix).toEqual([
      { column: 'año', count: 3, sum: 3 },
      { column: 'empty', count: 1, sum: 1 },
    ]);
  });

  testWithR('exit code 123 is an empty result, and R is not run without posts', async () => {
    const posts = await load();
    expect(await posts.histogram(script('quit(status = 123)'))).toEqual([]);
    expect(await posts.rangeByDates('2030-01-01').histogram(script('stop("run")'))).toEqual([]);
  });

  testWithR("a failure has R's own message", async () => {
    await expect((await load()).histogram(script('stop("¡no más!")'))).rejects.toMatchObject({
      code: 'USER_CODE_FAILED',
      message: expect.stringMatching(
        /partition from line 2: the R script script-\d+\.R failed with exit code 1:.*¡no más!/s,
      ),
    });
  });

  testWithR('cancelling ends R and what it started, and removes its files', async () => {
    const endless = endlessScript();
    const controller = new AbortController();
    const run = (await load()).histogram(rScript(endless.file)).run({ signal: controller.signal });
    await endless.started();
    controller.abort();
    await expect(run).rejects.toMatchObject({ code: 'ABORTED' });
    await endless.gone();
  });
});

describe('a script', () => {
  const ctx = inlineContext();
  const load = () => ctx.load(path);

  testWithR('runs once for a partition of many batches', async () => {
    const posts = await ctx.load(files.write(`text\n${'some words\n'.repeat(60_000)}`), { partitions: 2 });
    const sizes = await posts.histogram(script('data.frame(row = 1, token = "runs")'));
    expect(sizes).toEqual([{ token: 'runs', count: 2 }]);
  });

  testWithR("may clear its workspace and redefine base R's functions", async () => {
    const source = 'rm(list = ls()); lengths <- unlist <- function(...) stop("mine"); rep(args, nrow(posts))';
    expect(await (await load()).histogram(script(source, ['a']))).toEqual([{ token: 'a', count: 4 }]);
  });

  testWithR('that exits with 123 scores nothing', async () => {
    const [posts, empty] = [await load(), script('quit(status = 123)')];
    expect(await all(posts.range(empty).rows())).toEqual([]);
    expect(await posts.matrixSum(empty)).toEqual([]);
  });

  for (const [source, primitive, code, message] of [
    ['library(noSuchPackage)', 'histogram', 'MISSING_DEPENDENCY', /install\.packages\("noSuchPackage"\)/],
    ['try(library(noSuch), silent = TRUE); stop("other")', 'histogram', 'USER_CODE_FAILED', /other/],
    ['list("a")', 'histogram', 'USER_CODE_FAILED', /not a list of length 1\. posts has 4 rows/],
    ['data.frame(row = 5, token = "a")', 'histogram', 'USER_CODE_FAILED', /columns row and token/],
    ['data.frame(a = posts$text)', 'matrixSum', 'USER_CODE_FAILED', /numeric columns/],
    ['data.frame(a = 1:4 / 0)', 'matrixSum', 'USER_CODE_FAILED', /finite numbers, not Infinity/],
    ['quit()', 'histogram', 'USER_CODE_FAILED', /quit without a result/],
    ['1 +\n)', 'histogram', 'USER_CODE_FAILED', /script-\d+\.R:2:1/],
  ]) {
    testWithR(`is told what is wrong with ${source}`, async () => {
      await expect((await load())[primitive](script(source))).rejects.toMatchObject({
        code,
        message: expect.stringMatching(message),
      });
    });
  }

  testWithR('is stopped at its time limit', async () => {
    await expect((await load()).histogram(script('Sys.sleep(100)', [], { timeout: 0.3 }))).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('time limit of 0.3 s'),
    });
  });

  test('is refused where it cannot work', async () => {
    const posts = await load();
    expect(() => rScript(files.path('absent.R'))).toThrow(/Cannot read .*absent\.R/);
    expect(() => script(Buffer.from('"\xf1"', 'latin1'))).toThrow(/not in UTF-8/);
    expect(() => script('1', 'a')).toThrow(/a list of strings and numbers/);
    expect(() => script('1', [], { timeout: 0 })).toThrow(/seconds above 0/);
    expect(() => posts.histogram(script('1'), { arg: 1 })).toThrow(/rScript\(path, args\)/);
    expect(() => posts.filter(script('1'))).toThrow(/only to histogram/);
  });

  for (const signal of ['SIGINT', 'SIGKILL']) {
    testWithR(`does not outlive a program that ${signal} ends`, async () => {
      const endless = endlessScript();
      const run = program(`import { rScript } from '${LIBRARY}';
        await (await new Context().load(${JSON.stringify(path)})).histogram(rScript(${JSON.stringify(endless.file)}));`);
      await endless.started();
      run.child.kill(signal);
      await run;
      await endless.gone();
    });
  }
});

describe('--extractor', () => {
  const posts = files.write(
    csvOf([
      "RT @Ana_1: #NIÑEZ y el río, it's #covid19 (#2020) 😀 https://example.org/#top",
      'El RÍO grande &amp; ana@example.org ＃niñez ＠bo #Agua @ana_1',
      '',
    ]),
  );

  for (const command of [['hashtags'], ['mentions'], ['ngrams', '-n', '2', '--language', 'es'], ['network']]) {
    testWithR(`r finds what ${command[0]} finds, under the C locale, and leaves no file`, async () => {
      const TMPDIR = files.path(`tmp-${command[0]}`);
      mkdirSync(TMPDIR);
      const [ours, inR] = await Promise.all([
        whistler([...command, posts]),
        whistler([...command, posts, '--extractor', 'r'], { env: { LC_ALL: 'C', TMPDIR } }),
      ]);
      expect(ours.stdout.split('\n').length).toBeGreaterThan(3);
      expect(inR).toEqual(ours);
      expect(readdirSync(TMPDIR)).toEqual([]);
    });
  }

  testWithR("takes a user's script or module", async () => {
    const module = files.write('export default (post: { text: string }) => [post.text.slice(0, 2)];', 'first.ts');
    for (const extractor of [scriptFile('substr(posts$text, 1, 2)\r\n'), module]) {
      expect(await whistler(['hashtags', posts, '--extractor', extractor])).toMatchObject({
        stdout: 'token,count\nEl,1\nRT,1\n',
      });
    }
  });

  testWithR('leaves nothing behind after Ctrl-C', async () => {
    const endless = endlessScript();
    const run = whistler(['hashtags', posts, '--extractor', endless.file]);
    await endless.started();
    run.child.kill('SIGINT');
    expect(await run).toMatchObject({ code: 130, stderr: '' });
    await endless.gone();
  });

  test.each([
    [['hashtags', '--extractor', 'r'], 1, /need R on every worker.*r-base-core/],
    [['hashtags', '--extractor', 'python'], 2, /must be r, an R script/],
    [['ngrams', '-n', '2', '--extractor', 'mine.js'], 2, /do not apply/],
    [['ngrams', '--unit', 'char', '--extractor', 'r'], 2, /cannot be used with/],
  ])('explains why %j fails', async (args, code, message) => {
    const env = { WHISTLER_RSCRIPT: files.path('no-Rscript') };
    expect(await whistler([...args, posts], { env })).toMatchObject({ code, stderr: expect.stringMatching(message) });
  });
});
