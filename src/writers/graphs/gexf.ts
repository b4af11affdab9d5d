import { xmlText } from '../xml.ts';
import { type GraphEncoder, linesOf, looksOf } from './drawing.ts';

/** Version 1.2, which more programs read than 1.3. */
const NAMESPACE = 'http://www.gexf.net/1.2draft';

export const encodeGexf: GraphEncoder = function* (drawing) {
  const { isDirected, measures, nodes, links } = drawing;
  const lookOf = looksOf(drawing);
  yield `<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="${NAMESPACE}" xmlns:viz="${NAMESPACE}/viz" version="1.2">
<meta><creator>whistler-ts</creator></meta>
<graph mode="static" defaultedgetype="${isDirected ? 'directed' : 'undirected'}">
<attributes class="node">\n`;
  yield* linesOf(measures, ({ name, type }) => `<attribute id="${name}" title="${name}" type="${type}"/>`);
  yield '</attributes>\n<nodes>\n';
  yield* linesOf(nodes, (node, place) => {
    const { x, y, size, r, g, b } = lookOf(node);
    const values = node.values.map((value, index) => `<attvalue for="${measures[index]!.name}" value="${value}"/>`);
    const look = `<viz:color r="${r}" g="${g}" b="${b}"/><viz:position x="${x}" y="${y}" z="0"/><viz:size value="${size}"/>`;
    return `<node id="n${place}" label="${xmlText(node.label)}"><attvalues>${values.join('')}</attvalues>${look}</node>`;
  });
  yield '</nodes>\n<edges>\n';
  yield* linesOf(
    links,
    ([source, target, weight], index) =>
      `<edge id="e${index}" source="n${source}" target="n${target}" weight="${weight}"/>`,
  );
  yield '</edges>\n</graph>\n</gexf>\n';
};
