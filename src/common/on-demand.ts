import { createRequire } from 'node:module';

/** Loads a package or one of Node's modules where it is first needed, in code that cannot wait for `import`. */
export const onDemand = createRequire(import.meta.url);
