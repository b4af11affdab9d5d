import type { Reporter, TestModule } from 'vitest/node';

/** A test may skip on a user's machine that lacks R or Chromium. In CI, that would hide a failure. */
export const noSkipsReporter: Reporter = {
  onTestRunEnd(modules: readonly TestModule[]) {
    for (const test of modules.flatMap((module) => [...module.children.allTests('skipped')])) {
      console.error(`Skipped in CI: ${test.fullName}`);
      process.exitCode = 1;
    }
  },
};
