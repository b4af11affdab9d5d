import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { globSync } from 'tinyglobby';

export const KERNELS_WASM = '.cache/kernels.wasm';

function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Runs a slow step unless its outputs exist and its inputs are as they were last time. */
async function whenChanged(
  name: string,
  inputs: string[],
  outputs: string[],
  step: () => Promise<void>,
): Promise<void> {
  const hash = createHash('sha256').update(process.version);
  for (const input of inputs.toSorted()) hash.update(input).update(readFileSync(input));
  const digest = hash.digest('hex');
  const stamp = `.cache/${name}.hash`;
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === digest) return;
  await step();
  write(stamp, digest);
}

const UNICODE_TABLES = 'kernels/generated/unicode.ts';
const DOMAINS = 'src/generated/top-level-domains.ts';
const EXPORT_TYPES = 'src/generated/kernel-exports.ts';

async function generateTables(): Promise<void> {
  const { topLevelDomainsSource, unicodeTablesSource } = await import('./unicode-tables.ts');
  write(UNICODE_TABLES, unicodeTablesSource());
  write(DOMAINS, topLevelDomainsSource());
}

/** Turns the compiler's declarations into an interface, so that calls into the kernels are type-checked. */
function exportTypes(declarations: string): string {
  const methods = [...declarations.matchAll(/export function (.*;)/g)].map(([, signature]) => `  ${signature}`);
  return `export interface KernelExports {\n${methods.join('\n')}\n}\n`;
}

/** Node 20 does not inline WebAssembly calls, and the compiler inlines too little for kernels made of small functions. */
async function inlineSmallFunctions(wasm: Uint8Array): Promise<Uint8Array> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(wasm);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(160);
  // Binaryen's flexible size applies only to functions that call no other.
  binaryen.setAlwaysInlineMaxSize(90);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  // Keep the function names, so that profiles can show them.
  binaryen.setDebugInfo(true);
  // A function that seldom runs would only make its callers too large to be inlined themselves.
  binaryen.setPassArgument('no-inline', '*#grow');
  module.runPasses(['no-inline']);
  module.optimize();
  return module.emitBinary();
}

async function compile(): Promise<void> {
  const asc = await import('assemblyscript/asc');
  const flags = '-O3 --noAssert --runtime minimal --enable simd --importMemory --use abort= --bindings raw --debug';
  // Neither warning applies: the kernels are 32-bit, and no vector crosses to the host.
  const quiet = ['--disableWarning', '201', '--disableWarning', '112'];
  const { error } = await asc.main(['kernels/index.ts', '-o', KERNELS_WASM, ...flags.split(' '), ...quiet], {
    stderr: process.stderr,
  });
  if (error) throw error;
  write(KERNELS_WASM, await inlineSmallFunctions(readFileSync(KERNELS_WASM)));
  write(EXPORT_TYPES, exportTypes(readFileSync(KERNELS_WASM.replace('.wasm', '.d.ts'), 'utf8')));
}

export async function buildKernels(): Promise<void> {
  await whenChanged('tables', ['scripts/unicode-tables.ts'], [UNICODE_TABLES, DOMAINS], generateTables);
  const sources = [...globSync('kernels/**/*.ts'), 'scripts/build-kernels.ts'];
  await whenChanged('kernels', sources, [KERNELS_WASM, EXPORT_TYPES], compile);
}
