import type { Warning } from '../../common/warnings.ts';
import type { Opening } from './opening.ts';

/** Opening a file waits for the disk, a server or zlib's threads, and other files can be opened meanwhile. */
const AT_ONCE = 8;

/** Opens several things at a time. The results, the warnings and the error are those of opening them one by one. */
export async function openInOrder<Item, Result>(
  items: readonly Item[],
  opening: Opening,
  open: (item: Item, opening: Opening) => Promise<Result>,
): Promise<Result[]> {
  const outcomes: { warnings: Warning[]; result?: Result; failure?: { error: unknown } }[] = [];
  // Folders and archives share the limit with their members, or each layer would multiply the number of open files.
  const limit = opening.atOnce ?? AT_ONCE;
  const openers = Math.min(limit, items.length);
  const atOnce = Math.floor(limit / openers);
  let hasFailed = false;
  async function openNext(): Promise<void> {
    while (!hasFailed && outcomes.length < items.length) {
      const outcome: (typeof outcomes)[number] = { warnings: [] };
      const item = items[outcomes.push(outcome) - 1]!;
      try {
        outcome.result = await open(item, { ...opening, atOnce, warnings: outcome.warnings });
      } catch (error) {
        outcome.failure = { error };
        hasFailed = true;
      }
    }
  }
  await Promise.all(Array.from({ length: openers }, openNext));
  return outcomes.map(({ warnings, result, failure }) => {
    if (failure) throw failure.error;
    opening.warnings.push(...warnings);
    return result!;
  });
}
