import { spawnSync } from 'node:child_process';
import { test } from 'vitest';

const hasR = spawnSync('Rscript', ['-e', 'quit(status = !nzchar(system.file(package = "tm")))']).status === 0;

/** A test that needs R and tm. Only outside CI may it skip. */
export function testWithR(name, work) {
  test(name, (context) => {
    context.skip(!hasR && !process.env.CI, 'R or its package tm is not installed');
    return work(context);
  });
}
