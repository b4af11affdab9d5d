// The flags that are repeated to the reader must not hold credentials, nor with --pseudonymise name the accounts that
// they selected.
import { shownPath } from '../common/address.ts';
import { WhistlerError } from '../common/errors.ts';
import { REWRITTEN_FIELDS } from '../operators/steps/pseudonymise.ts';
import { KEY_PLACEHOLDER } from '../transforms/sharing/key-file.ts';
import { commaList } from './options.ts';
import { splitCondition } from './where-flag.ts';

const WITHHELD = 'WITHHELD';
/** The values of these columns are shared as they are. */
const PLAIN_COLUMNS = ['date', 'lang', 'detectedLang', 'likes', 'reposts'];
const FILE_FLAGS = ['join', 'stopwords'];

/** A list's file stays, so that whoever has the file can repeat the command. */
function inList(list: string, names: (item: string) => boolean): string {
  return commaList(list)
    .map((item) => (names(item) && !item.startsWith('file:') ? WITHHELD : item))
    .join(',');
}

/** What to show of one value of a flag. `flag` is its name in camel case, such as `withAuthor`. */
export function shownValue(
  flag: string,
  given: string,
  { pseudonymise, keepColumns = [] }: { readonly pseudonymise?: string; readonly keepColumns?: string[] },
): string {
  const value = FILE_FLAGS.includes(flag) ? shownPath(given) : given.replace(/(?<=file:)[^,]+/g, shownPath);
  if (pseudonymise === undefined) return value;
  if (flag === 'pseudonymise') return KEY_PLACEHOLDER;
  if (/^(?:not)?matching$/i.test(flag)) return WITHHELD;
  if (/^with(?:out)?(?:Author|Mention)$/.test(flag)) return inList(value, () => true);
  if (/^with(?:out)?(?:Word|Hashtag)$/.test(flag)) return inList(value, (item) => /[@＠]|^\/?u\//.test(item));
  if (flag !== 'where') return value;
  const { column, operand } = splitCondition(value);
  const isPlain =
    [...PLAIN_COLUMNS, ...keepColumns].includes(column) && ![...REWRITTEN_FIELDS, 'text'].includes(column);
  return isPlain ? value : value.slice(0, value.length - operand.length) + inList(operand, () => true);
}

/** A copied command that still has the placeholder would select other posts than the command that was run. */
export function refuseWithheld(flags: object): void {
  const selecting = Object.entries(flags).filter(([flag]) => /^(?:with|where$|matching$|notMatching$)/.test(flag));
  const items = selecting.flatMap(([, value]) => String(value).split(/[,|<=>]/));
  if (!items.some((item) => item.trim() === WITHHELD)) return;
  const message = `${WITHHELD} is a placeholder. Put the name or value that was selected by in its place. To mean the word itself, write it in lower case, or in double quotes in --where.`;
  throw new WhistlerError('INVALID_OPTION', message);
}
