import { appendFileSync } from 'node:fs';
import { type BuildResult, build } from 'esbuild';
import { packageNotices } from './licence-notices.ts';

/** Each page's script, which has a `main.css` beside it. */
const PAGES = {
  report: 'src/report/browser/report/main.ts',
  profile: 'src/report/browser/profile/main.ts',
  explorer: 'src/explorer/browser/main.tsx',
};

/** Bundles the code and styles of each page. */
export async function buildPages(): Promise<BuildResult<{ metafile: true }>> {
  const result = await build({
    entryPoints: Object.entries(PAGES).flatMap(([page, script]) =>
      [script, script.replace(/tsx?$/, 'css')].map((file) => ({ in: file, out: page })),
    ),
    outdir: 'dist/pages',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    metafile: true,
  });
  // A page is shared without the package, and the licences require their notice in every copy.
  for (const page of Object.keys(PAGES)) {
    const script = `dist/pages/${page}.js`;
    const notices = packageNotices(Object.keys(result.metafile.outputs[script]!.inputs));
    appendFileSync(script, `/*\n${notices.replaceAll('*/', '* /').replaceAll('\r', '')}*/\n`);
  }
  return result;
}
