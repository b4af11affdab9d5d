import { Option } from 'commander';
import type { TweetDataset } from '../api/dataset.ts';
import { inGroup } from './options.ts';

export interface SelectionFlags {
  readonly from?: string;
  readonly to?: string;
}

export const selectionOptions = (): Option[] =>
  inGroup('Selecting posts:', [
    new Option('--from <date>', 'from this date or time on, such as 2019-06-01'),
    new Option('--to <date>', 'up to and including this date or time'),
  ]);

export function select(posts: TweetDataset, { from, to }: SelectionFlags): TweetDataset {
  return from === undefined && to === undefined ? posts : posts.rangeByDates(from, to);
}
