/**
 * Rewords a message of the library for the page, whose user gave no flag and persisted nothing. Each replacement has a
 * case in `test/explorer/server.test.ts`, which fails if the library's words change.
 */
export const pageMessage = (message: string): string =>
  message
    .replace('use --matching, or a pattern in the library', 'put it between slashes')
    .replace(/^the persisted dataset: /, '')
    .replace('in the persisted dataset. Its columns', 'in the posts. Their columns');
