// The parts of a post that are put together in the same way, whether its record is read as objects or as a tree.
import { protectEntities } from '../../batch/normalize.ts';
import { hostOf, htmlToText } from '../mapping/html.ts';
import type { Json } from './layout.ts';

/** A server leaves its own name out of its accounts' handles, so this adds it. */
export function wholeHandle(account: Json): string | undefined {
  const host = hostOf(account?.url);
  return !host || account.acct.includes('@') ? account?.acct : `${account.acct}@${host}`;
}

export function textOf(warning: Json, html: Json, handles: Map<string, string>): string {
  return [protectEntities(warning ?? ''), htmlToText(html ?? '', handles)].filter(Boolean).join('\n\n');
}

export const handlesByLink = (mentions: readonly Json[]): Map<string, string> =>
  new Map(mentions.map((one) => [one.url, wholeHandle(one)!]));
