import { csvOf } from '../support/files.ts';

/** Posts whose texts hold line breaks and quotes, so that a range may start anywhere in one. */
export const postsFrom = (first, count) =>
  Array.from({ length: count }, (_, index) => {
    const id = first + index;
    return { id: `p${id}`, author: `user${id % 7}`, text: `año ${id} #tag${id % 5}\n"dijo", @user${id % 3}` };
  });

export const POSTS = postsFrom(0, 300);
export const CSV = Buffer.from(csvOf(POSTS));
export const JSON_LINES = POSTS.map((post) => `${JSON.stringify(post)}\n`).join('');

export async function read(ctx, address, options) {
  const posts = await ctx.load(address, options);
  return (await posts.list({ k: 0, columns: ['id', 'author', 'text'] })).map((post) => ({ ...post }));
}

/** The error that some work ends in. */
export const failureOf = (work) =>
  Promise.resolve(work).then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
