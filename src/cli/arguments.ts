// What the command must know of its arguments before it has loaded their parser.
export const SYNC_SCHEDULER = /^(--scheduler=)?sync$/;

export const hasArgument = (pattern: RegExp): boolean => process.argv.some((word) => pattern.test(word));
