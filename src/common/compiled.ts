// Loading modules takes longer than counting a small file. So the build also bundles the command and a thread's code into
// one script each, and saves V8's code cache for them. Another version of V8 cannot use that, and loads the modules.
import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { workerAsset } from './assets.ts';
import * as dynamicCode from './dynamic-code.ts';
import { onDemand } from './on-demand.ts';

/** Each script, and the module that it stands in for, by its path from the worker's folder. */
const STAND_INS = { command: '../command.js', worker: 'pool.mjs' };
export type ScriptName = keyof typeof STAND_INS;

export const compiledFile = (name: string): string => workerAsset(`../compiled/${name}`);
export const cacheFile = (name: ScriptName): string =>
  compiledFile(`${name}-${process.arch}-${process.versions.v8}.cache`);
export const moduleUrl = (name: ScriptName): string => pathToFileURL(workerAsset(STAND_INS[name])).href;

export function isCompiled(name: ScriptName): boolean {
  return !process.versions.bun && existsSync(cacheFile(name));
}

export function compileScript(name: ScriptName, cachedData?: Buffer): Script {
  const filename = compiledFile(`${name}.cjs`);
  return new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
}

/** A script is one function, which takes stand-ins for `require` and `import.meta.url`, and `dynamic-code.ts`. */
export function runScript<Exports>(name: ScriptName, script: Script): Exports {
  const require = (id: string): unknown => onDemand(id.startsWith('./') ? compiledFile(id) : id);
  return script.runInThisContext()(require, moduleUrl(name), dynamicCode);
}

export function loadCompiled<Exports>(name: ScriptName): Exports {
  return runScript(name, compileScript(name, readFileSync(cacheFile(name))));
}
