import { extname } from 'node:path';
import type { GraphEncoder } from './drawing.ts';

/** A format's name is also its extension. */
export const GRAPH_FORMATS = {
  gexf: async () => (await import('./gexf.ts')).encodeGexf,
  graphml: async () => (await import('./graphml.ts')).encodeGraphml,
} satisfies Record<GraphFormat, () => Promise<GraphEncoder>>;

export type GraphFormat = 'gexf' | 'graphml';

/** The graph format that is asked for by name, or else by the path. Undefined for any other format. */
export function graphFormatOf(format: string | undefined, path = ''): GraphFormat | undefined {
  const name = format ?? extname(path).slice(1).toLowerCase();
  return Object.hasOwn(GRAPH_FORMATS, name) ? (name as GraphFormat) : undefined;
}
