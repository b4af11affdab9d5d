// From the labels that people wrote to classes.
import { compareCodePoints } from '../common/code-points.ts';
import type { Warning } from '../common/warnings.ts';
import { quoted } from '../common/wording.ts';

export interface Classes {
  /** In the order of their code points. */
  readonly classes: readonly string[];
  /** Each label's place in `classes`. */
  readonly labels: readonly number[];
  readonly warnings: readonly Warning[];
}

/** Upper case comes first, so that `ß` and `SS` are alike. pandas writes the label 1 as `1.0`. */
const keyOf = (label: string): string =>
  label
    .replace(/\s/g, '')
    .replace(/(?<=^-?\d+)\.0+$/, '')
    .toUpperCase()
    .toLowerCase()
    .normalize('NFC');

/** Labels that differ only by case, spaces or a final `.0` are one class, which gets the commonest spelling. */
export function classesOf(written: readonly string[]): Classes {
  const counts = new Map<string, number>();
  for (const label of written) counts.set(label, (counts.get(label) ?? 0) + 1);
  const spellings = new Map<string, string[]>();
  for (const [label] of [...counts].sort((left, right) => right[1] - left[1] || compareCodePoints(left[0], right[0]))) {
    spellings.set(keyOf(label), [...(spellings.get(keyOf(label)) ?? []), label]);
  }
  const sorted = Array.from(spellings.values(), (all) => ({ name: all[0]!.trim(), all })).sort((left, right) =>
    compareCodePoints(left.name, right.name),
  );
  const places = new Map(sorted.flatMap(({ all }, place) => all.map((label) => [label, place] as const)));
  return {
    classes: sorted.map(({ name }) => name),
    labels: written.map((label) => places.get(label)!),
    warnings: sorted
      .filter(({ all }) => all.length > 1)
      .map(({ name, all }) => ({
        code: 'MERGED_LABELS',
        message: `The labels ${all.map(quoted).join(' and ')} differ only by case, spaces or a final .0, and count as ${quoted(name)}.`,
      })),
  };
}
