import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { PYTHON } from '../../scripts/python-environment.ts';
import { encodeGraphml } from '../../src/writers/graphs/graphml.ts';
import { whistler } from '../support/cli.ts';
import { pythonReady } from '../support/dask.ts';
import { inlineContext } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';

const { write, path } = scratchFolder();
const ctx = inlineContext();
beforeAll(pythonReady);

const python = (script, file) => JSON.parse(execFileSync(PYTHON, ['-c', script, file], { encoding: 'utf8' }));

const READERS = {
  graphml: `
import igraph, json, sys
g = igraph.Graph.Read_GraphML(sys.argv[1])
ranks = g.pagerank(weights="weight") if g.ecount() else []
nodes = [dict(v.attributes(), ownDegree=v.degree(), ownRank=ranks[v.index]) for v in g.vs]
edges = [[g.vs[e.source]["name"], g.vs[e.target]["name"], e["weight"]] for e in g.es]
print(json.dumps(dict(isDirected=g.is_directed(), nodes=nodes, edges=edges, measures=[e.attributes() for e in g.es])))`,
  gexf: `
import json, sys, xml.etree.ElementTree as tree
g = tree.parse(sys.argv[1]).find("{http://www.gexf.net/1.2draft}graph")
nodes = {n.get("id"): dict(
    {v.get("for"): float(v.get("value")) for v in n.findall(".//{*}attvalue")},
    label=n.get("label"), x=float(n.find("{*}position").get("x")), y=float(n.find("{*}position").get("y")),
) for n in g.findall(".//{*}node")}
edges = [[nodes[e.get("source")]["label"], nodes[e.get("target")]["label"], float(e.get("weight"))] for e in g.findall(".//{*}edge")]
kinds = {a.get("id"): dict(long=int, double=float)[a.get("type")] for a in g.findall("{*}attributes[@class='edge']/{*}attribute")}
measures = [{v.get("for"): kinds[v.get("for")](v.get("value")) for v in e.findall(".//{*}attvalue")} for e in g.findall(".//{*}edge")]
print(json.dumps(dict(measures=measures, isDirected=g.get("defaultedgetype") == "directed", nodes=list(nodes.values()), edges=edges)))`,
};
const FORMATS = Object.keys(READERS);

async function readBack(network, format) {
  await network.write(path(`network.${format}`));
  return python(READERS[format], path(`network.${format}`));
}

const sample = write(sampleCsv());

test.each(['hashtags', 'author-mention'])('igraph finds the same degrees and PageRanks in %s', async (of) => {
  const network = (await ctx.load(sample)).network({ of });
  const { nodes, edges, isDirected } = await readBack(network, 'graphml');
  expect([isDirected, edges.length]).toEqual([of !== 'hashtags', (await network).edges.length]);
  expect(nodes).toMatchObject(
    (await network.nodes()).map(({ node, ...measures }) => ({
      name: node,
      ...measures,
      ownDegree: measures.degree,
      ownRank: expect.closeTo(measures.pagerank, 6),
    })),
  );
});

test.each(FORMATS)('in %s, a node lies nearest to its own community', async (format) => {
  const { nodes } = await readBack((await ctx.load(sample)).hashtagCoonet(), format);
  const distance = (a, b) => (a === b ? Infinity : Math.hypot(a.x - b.x, a.y - b.y));
  const nearest = (node) => nodes.toSorted((a, b) => distance(node, a) - distance(node, b))[0];
  expect(nodes.filter((node) => nearest(node).community === node.community).length / nodes.length).toBeGreaterThan(0.9);
  expect(new Set(nodes.map(({ community }) => community)).size).toBeGreaterThan(3);
});

test.each(FORMATS)('hostile labels come back from %s, and stay distinct', async (format) => {
  const plain = [
    '<a b="c">&amp;]]>',
    "o'neil",
    '__proto__',
    'constructor',
    'a\tb',
    'a b',
    'a\nb',
    'a\rb',
    '😀',
    'a\\b',
  ];
  const spelt = {
    'a\u0001z': 'a\\u0001z',
    'a\u0002z': 'a\\u0002z',
    'a\\u0001z': 'a\\u005cu0001z',
    'a\uffff': 'a\\uffff',
  };
  const posts = await ctx.load(
    write(csvOf([...plain, ...Object.keys(spelt)].map((author) => ({ author, text: '@z' })))),
  );
  const { edges, isDirected } = await readBack(posts.network({ of: 'author-mention' }), format);
  const expected = [...plain, ...Object.values(spelt)].map((name) => [`@${name}`, '@z', 1]);
  expect([isDirected, edges.sort()]).toEqual([true, expected.sort()]);
});

test.each(FORMATS)('in %s, the edges of coordination have all their columns', async (format) => {
  const rows = ['ana #a', 'bo #a', 'bo #a', 'cy #a', 'ana #b', 'bo #b', 'di #c', 'ed #c'].map((line, second) => {
    const [author, text] = line.split(' ');
    return { author, text, date: `2025-03-01T10:00:0${second}Z` };
  });
  const network = (await ctx.fromRows(rows)).coordination({ same: 'hashtag', minWeight: 1, largestComponent: true });
  const { edges, graph } = await network;
  const expected = edges.map(({ source, target, weight, ...measures }) => measures);
  expect(expected).toMatchObject([{ sourcePosts: 2, targetPosts: 3, objects: 2 }, {}, {}]);
  expect((await readBack(network, format)).measures).toMatchObject(expected);
  expect(graph.getEdgeAttributes('ana', 'bo')).toEqual({ weight: 3, ...expected[0] });
});

test('a p-value that is too small for igraph is written as 0', () => {
  const nodes = [{ label: 'a', x: 0, y: 0, frequency: 1, community: 0, values: [] }];
  const linkMeasures = [{ name: 'pValue', type: 'double', values: [1e-315, 1e-300] }] as const;
  const parts = encodeGraphml({
    isDirected: false,
    measures: [],
    nodes,
    links: Array(2).fill([0, 0, 1]),
    linkMeasures,
  });
  const { measures } = python(READERS.graphml, write([...parts].join('')));
  expect(measures.map(({ pValue }) => pValue)).toEqual([0, 1e-300]);
});

test.each(FORMATS)('an empty network is a valid %s file', async (format) => {
  const network = (await ctx.load(write(csvOf(['#alone'])))).hashtagCoonet();
  expect(await readBack(network, format)).toMatchObject({ nodes: [], edges: [] });
});

test('the command writes what the library does, by extension or by --format', async () => {
  await (await ctx.load(sample)).mentionCoonet({ topNodes: 9 }).write(path('library.xml'), { format: 'gexf' });
  const call = ['network', sample, '--of', 'mentions', '--top-nodes', '9'];
  const { stdout } = await whistler([...call, '--format', 'gexf']);
  await whistler([...call, '-o', path('command.GEXF')]);
  expect(stdout).toBe(readFileSync(path('library.xml'), 'utf8'));
  expect(stdout).toBe(readFileSync(path('command.GEXF'), 'utf8'));
});

test('--nodes prints a table, and is no graph file', async () => {
  const call = ['network', write(csvOf(['#a #b', '#a'])), '--nodes'];
  expect((await whistler(call)).stdout).toBe('node,frequency,degree,pagerank,community\n#a,2,1,0.5,0\n#b,1,1,0.5,0\n');
  expect(await whistler([...call, '-o', path('nodes.gexf')])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/gives a table/),
  });
});

test('an input is not written over', async () => {
  const network = (await ctx.load(sample)).network();
  expect(() => network.write(sample, { format: 'gexf' })).toThrow(/also an input/);
});
