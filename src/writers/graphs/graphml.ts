import { xmlText } from '../xml.ts';
import { type GraphEncoder, linesOf, linkValuesOf, looksOf } from './drawing.ts';

/** igraph takes a node's name from `name`. Gephi reads `label`, and the keys for position, size and colour. */
const NAME_KEYS = ['name', 'label'];
const LOOK_KEYS = { x: 'float', y: 'float', size: 'float', r: 'int', g: 'int', b: 'int' };

const key = (owner: string, name: string, type: string): string =>
  `<key id="${name}" for="${owner}" attr.name="${name}" attr.type="${type}"/>`;
const data = (name: string, value: string | number): string => `<data key="${name}">${value}</data>`;

export const encodeGraphml: GraphEncoder = function* (drawing) {
  const { isDirected, measures, nodes, links, linkMeasures } = drawing;
  const lookOf = looksOf(drawing);
  const keys = [
    ...NAME_KEYS.map((name) => key('node', name, 'string')),
    ...measures.map(({ name, type }) => key('node', name, type)),
    ...Object.entries(LOOK_KEYS).map(([name, type]) => key('node', name, type)),
    key('edge', 'weight', 'double'),
    ...linkMeasures.map(({ name, type }) => key('edge', name, type)),
  ];
  yield `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
${keys.join('\n')}
<graph edgedefault="${isDirected ? 'directed' : 'undirected'}">\n`;
  yield* linesOf(nodes, (node, place) => {
    const cells = [
      ...NAME_KEYS.map((name) => data(name, xmlText(node.label))),
      ...node.values.map((value, index) => data(measures[index]!.name, value)),
      ...Object.entries(lookOf(node)).map(([name, value]) => data(name, value)),
    ];
    return `<node id="n${place}">${cells.join('')}</node>`;
  });
  yield* linesOf(links, ([source, target, weight], index) => {
    const cells = linkValuesOf(drawing, index).map((value, at) => data(linkMeasures[at]!.name, value));
    return `<edge source="n${source}" target="n${target}">${data('weight', weight)}${cells.join('')}</edge>`;
  });
  yield '</graph>\n</graphml>\n';
};
