import type { Spool } from '../io/spool.ts';
import { FileSource, type OpenedFiles } from '../partitions/file-source.ts';
import type { Opening } from './opening.ts';
import type { ReadOptions } from './post-file.ts';

/** Gives `open` a place for temporary copies, which last as long as the source that it makes. */
export async function openSource(
  options: ReadOptions,
  open: (opening: Opening) => Promise<Pick<OpenedFiles, 'files' | 'paths'>>,
): Promise<FileSource> {
  let spool: Spool | undefined;
  const release = (): void => spool?.remove();
  const opening: Opening = {
    options,
    warnings: [],
    async spool() {
      const tools = await import('./rarer-tools.ts');
      spool ??= new tools.Spool();
      return spool;
    },
  };
  try {
    return new FileSource({
      ...(await open(opening)),
      warnings: opening.warnings,
      release: spool ? release : undefined,
    });
  } catch (error) {
    release();
    throw error;
  }
}
