import { xmlText } from '../xml.ts';
import { type GraphEncoder, linesOf, linkValuesOf, looksOf, type Measure } from './drawing.ts';

/** Version 1.2, which more programs read than 1.3. */
const NAMESPACE = 'http://www.gexf.net/1.2draft';

function declarations(owner: 'node' | 'edge', measures: readonly Measure[]): string {
  const lines = measures.map(({ name, type }) => `<attribute id="${name}" title="${name}" type="${type}"/>\n`);
  return lines.length === 0 ? '' : `<attributes class="${owner}">\n${lines.join('')}</attributes>\n`;
}

function attributes(measures: readonly Measure[], values: readonly number[]): string {
  const cells = measures.map(({ name }, index) => `<attvalue for="${name}" value="${values[index]}"/>`);
  return `<attvalues>${cells.join('')}</attvalues>`;
}

export const encodeGexf: GraphEncoder = function* (drawing) {
  const { isDirected, measures, nodes, links, linkMeasures } = drawing;
  const lookOf = looksOf(drawing);
  yield `<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="${NAMESPACE}" xmlns:viz="${NAMESPACE}/viz" version="1.2">
<meta><creator>whistler-ts</creator></meta>
<graph mode="static" defaultedgetype="${isDirected ? 'directed' : 'undirected'}">
${declarations('node', measures)}${declarations('edge', linkMeasures)}<nodes>\n`;
  yield* linesOf(nodes, (node, place) => {
    const { x, y, size, r, g, b } = lookOf(node);
    const look = `<viz:color r="${r}" g="${g}" b="${b}"/><viz:position x="${x}" y="${y}" z="0"/><viz:size value="${size}"/>`;
    return `<node id="n${place}" label="${xmlText(node.label)}">${attributes(measures, node.values)}${look}</node>`;
  });
  yield '</nodes>\n<edges>\n';
  yield* linesOf(links, ([source, target, weight], index) => {
    const start = `<edge id="e${index}" source="n${source}" target="n${target}" weight="${weight}"`;
    const own = linkValuesOf(drawing, index);
    return own.length === 0 ? `${start}/>` : `${start}>${attributes(linkMeasures, own)}</edge>`;
  });
  yield '</edges>\n</graph>\n</gexf>\n';
};
