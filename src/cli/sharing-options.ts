import { Option } from 'commander';
import { columnNamed } from '../analyses/parts/columns.ts';
import type { TweetDataset } from '../api/dataset.ts';
import { WhistlerError } from '../common/errors.ts';
import type { Warning } from '../common/warnings.ts';
import { quoted } from '../common/wording.ts';
import { fieldsOf } from '../engine/plan/dataset-plan.ts';
import { safeColumns } from '../transforms/sharing/pseudonymise.ts';
import { withoutQuotations } from '../transforms/sharing/withhold-names.ts';
import { expandColumns, expandList } from './list-files.ts';
import { commaList, inGroup } from './options.ts';
import { refuseWithheld } from './withheld-values.ts';

export interface SharingFlags {
  readonly pseudonymise?: string;
  readonly exempt?: string[];
  readonly keepColumns?: string[];
}

export const sharingOptions = (): Option[] =>
  inGroup('Sharing (the options for selecting take the real names):', [
    new Option(
      '--pseudonymise <keyfile>',
      'replace accounts and ids by hashes with this secret key, which is made if the file is missing; also removes links to accounts, e-mail addresses, phone numbers and the other columns',
    ),
    new Option('--exempt <names>', 'keep the names of these accounts, such as public figures').argParser(commaList),
    new Option('--keep-columns <names>', 'keep these other columns, as they are').argParser(commaList),
  ]);

/** A column is also asked for by `--columns`, and by these flags of some commands. */
const COLUMN_FLAGS = ['by', 'weight', 'same', 'label'];

function namedColumns({ plan }: TweetDataset, flags: object): string[] {
  const values = Object.entries(flags).flatMap(([flag, value]) => {
    if (flag === 'columns') return expandColumns(value, plan);
    return COLUMN_FLAGS.includes(flag) ? value : [];
  });
  const names = values.flatMap((value) =>
    [String(value), ...commaList(String(value))].map((name) => columnNamed(name, plan)),
  );
  const safe = safeColumns(plan);
  return fieldsOf(plan).filter((field) => names.includes(field) && !safe.includes(field));
}

export type Sharing = (posts: TweetDataset) => TweetDataset;

/** Returns what the flags do to any selection from these posts. */
export function sharingOf(loaded: TweetDataset, flags: SharingFlags, warn: (warning: Warning) => void): Sharing {
  const { pseudonymise: keyFile, exempt, keepColumns } = flags;
  if (keyFile === undefined) {
    if (!exempt && !keepColumns) return (posts) => posts;
    throw new WhistlerError(
      'INVALID_OPTION',
      '--exempt and --keep-columns need --pseudonymise, which names the key file.',
    );
  }
  refuseWithheld(flags);
  const listed = expandList(keepColumns) ?? [];
  const named = namedColumns(loaded, flags).filter((column) => !listed.includes(column));
  for (const column of named.filter((name) => name !== 'url')) {
    warn({
      code: 'KEPT_COLUMN',
      message: `The column ${quoted(column)} is not pseudonymised. Check that it names nobody.`,
    });
  }
  const options = { exempt: expandList(exempt), keep: [...listed, ...named] };
  // The first call makes a missing key file, and its posts may never be read.
  for (const warning of loaded.pseudonymise(keyFile, options).plan.steps.at(-1)!.warnings ?? []) warn(warning);
  return (posts) => posts.pseudonymise(keyFile, options);
}

/** An error about a record quotes it. */
export function withoutRecords(error: unknown): unknown {
  const quotesRecords = error instanceof WhistlerError && ['BAD_RECORD', 'UNKNOWN_FORMAT'].includes(error.code);
  return quotesRecords ? new WhistlerError(error.code, withoutQuotations(error.message)) : error;
}
