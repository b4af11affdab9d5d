import { spawnSync } from 'node:child_process';
import { PYTHON, preparePython } from './python-environment.ts';

const CHECKS = [
  ['ruff', 'check', '.'],
  ['ruff', 'format', '--check', '.'],
  ['mypy', '.'],
];

preparePython();
for (const check of CHECKS) {
  const { status } = spawnSync(PYTHON, ['-m', ...check], { cwd: 'bridges/dask', stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
