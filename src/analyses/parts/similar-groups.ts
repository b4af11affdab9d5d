// Groups are kept as they are written, though `where` takes some of them for one.
import { quoted } from '../../common/wording.ts';
import type { RunContext } from '../../engine/client/run-context.ts';
import { isCaseSensitive } from '../../operators/steps/column-values.ts';
import type { Grouping } from './grouping.ts';

/** A column with more values is no list of categories, and is not watched any further. */
const MAX_WATCHED_VALUES = 50_000;

/** Returns a function that takes the groups' tokens, and warns of the first two that differ only by case or spaces. */
export function similarGroupWatcher(grouping: Grouping | undefined, run: RunContext): (token: string) => void {
  const label = grouping?.label;
  if (label?.kind !== 'field' || label.isAccount || isCaseSensitive(label.field)) return () => {};
  // The values of our own hidden columns, such as the labels of topics, are no user's spellings.
  if (label.field.startsWith('\0')) return () => {};
  const spellings = new Map<string, string>();
  let hasWarned = false;
  return (token) => {
    if (hasWarned || spellings.size > MAX_WATCHED_VALUES) return;
    const { value } = grouping!.keyOf(token);
    const folded = value.trim().replace(/\s+/g, ' ').toLowerCase();
    const earlier = spellings.get(folded) ?? value;
    spellings.set(folded, earlier);
    if (earlier === value) return;
    hasWarned = true;
    const pair = [earlier, value].sort().map(quoted).join(' and ');
    const message = `Some values of ${quoted(label.field)} differ only by letter case or spaces, such as ${pair}, and each is a group of its own. To count them together, spell them alike.`;
    run.warn({ code: 'SIMILAR_GROUPS', message });
  };
}
