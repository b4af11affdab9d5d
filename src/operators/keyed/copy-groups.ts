// Brings together the posts of each group of copies.
import type { SideInput } from '../../common/side-input.ts';
import { rowLayout, type TextCell } from '../rows/layout.ts';
import { POSTS_BY_SET } from './copy-pairs.ts';
import { keyOperator } from './key-operator.ts';
import { SHARES } from './matches.ts';

/** A group is known by the position of one of its posts. Its posts are sorted by time, and those without one last. */
export const POSTS_BY_GROUP = rowLayout(
  { group: 'number', time: 'number', post: 'number', account: 'text', id: 'text', text: 'text' },
  ['group'],
);
const GROUPS = rowLayout(
  {
    posts: 'number descending',
    first: 'number',
    post: 'number',
    last: 'number',
    accounts: 'number',
    firstAuthor: 'text',
    text: 'text',
    group: 'number',
    repeatedIds: 'number',
    repeatsWithoutId: 'number',
  },
  [],
);

const MINUTE = 60_000;
/** Posts without a date all have the same time. This many of them are enough to notice that records repeat. */
const MAX_REMEMBERED_RECORDS = 10_000;

/** Keeps the posts that have a copy. `groups` maps the first post of each set that resembles another to its group. */
export const assignCopyGroups = keyOperator({
  input: POSTS_BY_SET,
  output: POSTS_BY_GROUP,
  start(write, options: { readonly groups: SideInput<ReadonlyMap<number, number>> }, scope) {
    const groups = scope.readSideInput(options.groups);
    let firstPost: number | undefined;
    let equalPosts = 0;
    return {
      preview({ post }) {
        firstPost ??= post;
        equalPosts++;
      },
      add({ time, post, account, id, text }) {
        const group = groups.get(firstPost!) ?? (equalPosts > 1 ? firstPost : undefined);
        if (group !== undefined) write({ group, time, post, account, id, text });
      },
      endKey() {
        [firstPost, equalPosts] = [undefined, 0];
      },
    };
  },
});

export const summariseCopyGroups = keyOperator({
  input: POSTS_BY_GROUP,
  output: GROUPS,
  start(write) {
    const accounts = new Set<string>();
    let earliest: { first: number; post: number; firstAuthor: TextCell; text: TextCell } | undefined;
    let [posts, last, repeatedIds, repeatsWithoutId] = [0, Number.NaN, 0, 0];
    const recordsAtLast = new Set<string>();
    return {
      add({ time, post, account, id, text }) {
        earliest ??= { first: time, post, firstAuthor: account.keep(), text: text.keep() };
        posts++;
        const name = String(account);
        if (name !== '') accounts.add(name);
        if (time > last) recordsAtLast.clear();
        if (!Number.isNaN(time)) last = time;
        // Without an id, only an author and a time with seconds tell a repeated record from a second post.
        if (id.isEmpty && !(name !== '' && time % MINUTE)) return;
        const record = `${id} ${name}`;
        if (recordsAtLast.has(record)) {
          if (id.isEmpty) repeatsWithoutId++;
          else repeatedIds++;
        } else if (recordsAtLast.size < MAX_REMEMBERED_RECORDS) recordsAtLast.add(record);
      },
      endKey({ group }) {
        write({ ...earliest!, posts, last, accounts: accounts.size, group, repeatedIds, repeatsWithoutId });
        accounts.clear();
        recordsAtLast.clear();
        [earliest, posts, last, repeatedIds, repeatsWithoutId] = [undefined, 0, Number.NaN, 0, 0];
      },
    };
  },
});

/** Lists the posts of the groups that `numbers` has, each under its group's number. */
export const listCopyEvidence = keyOperator({
  input: POSTS_BY_GROUP,
  output: rowLayout(POSTS_BY_GROUP.columns, []),
  start(write, options: { readonly numbers: SideInput<ReadonlyMap<number, number>> }, scope) {
    const numbers = scope.readSideInput(options.numbers);
    return {
      add({ group, time, post, account, id, text }) {
        const number = numbers.get(group);
        if (number !== undefined) write({ group: number, time, post, account, id, text });
      },
    };
  },
});

/** Lists every post of a group but the one that comes first in the files. */
export const listLaterCopies = keyOperator({
  input: POSTS_BY_GROUP,
  output: rowLayout({ post: 'number' }, []),
  start(write) {
    let firstPost = Number.POSITIVE_INFINITY;
    return {
      preview({ post }) {
        firstPost = Math.min(firstPost, post);
      },
      add: ({ post }) => (post === firstPost ? undefined : write({ post })),
      endKey() {
        firstPost = Number.POSITIVE_INFINITY;
      },
    };
  },
});

/** Makes each group an object that its posts share, named by its earliest text. */
export const shareCopyGroups = keyOperator({
  input: POSTS_BY_GROUP,
  output: SHARES,
  start(write, { keepsPosts }: { readonly keepsPosts: boolean }) {
    let object: TextCell | undefined;
    return {
      add({ time, account, post, id, text }) {
        object ??= text.keep();
        if (!Number.isNaN(time) && !account.isEmpty)
          write({ object, time, account, post, id, text: keepsPosts ? text : '' });
      },
      endKey() {
        object = undefined;
      },
    };
  },
});
