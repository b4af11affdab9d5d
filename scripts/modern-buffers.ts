import { readFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';

/** seek-bzip calls `new Buffer(size)`, for which Node prints a warning once the code is outside `node_modules`. */
export const modernBuffers: Plugin = {
  name: 'modern-buffers',
  setup(build) {
    build.onLoad({ filter: /seek-bzip.*\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('new Buffer(', 'Buffer.alloc('),
    }));
  },
};
