import { spawnSync } from 'node:child_process';
import { PYTHON, preparePython } from './python-environment.ts';

const FOLDERS = ['.', '../../bench', '../../training', '../../test'];
const CHECKS = [
  ['ruff', 'check', '--config', 'pyproject.toml', ...FOLDERS],
  ['ruff', 'format', '--check', '--config', 'pyproject.toml', ...FOLDERS],
  ['mypy', '.'],
];

preparePython();
for (const check of CHECKS) {
  const { status } = spawnSync(PYTHON, ['-m', ...check], { cwd: 'bridges/dask', stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
