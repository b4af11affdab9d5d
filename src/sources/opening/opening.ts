import type { Warning } from '../../common/warnings.ts';
import type { Spool } from '../io/spool.ts';
import type { ReadOptions } from './post-file.ts';

/** The state that is shared by all the files of one `load`. */
export interface Opening {
  readonly options: ReadOptions;
  readonly warnings: Warning[];
  /** How many files may be opened at once, inside a folder or an archive that is being opened beside others. */
  readonly atOnce?: number;
  spool(): Promise<Spool>;
}
