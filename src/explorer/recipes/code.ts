// Writes an analysis as a program.
import { type Analysis, selectingCalls } from './analysis.ts';
import { argumentsCode, callsCode } from './calls.ts';
import type { Origin } from './origin.ts';

const NEXT_LINE = '\n  ';

function openingLines({ calls: [load, ...others] }: Origin): string[] {
  const calls = others.filter((each) => each.method !== 'where' || argumentsCode(each) !== '');
  return [
    `${calls.length === 0 ? 'const' : 'let'} posts = await ctx${callsCode([load!])};`,
    ...calls.map((each) => `posts = ${each.method === 'join' ? 'await ' : ''}posts${callsCode([each])};`),
  ];
}

function workingLines(analysis: Analysis): string[] {
  const calls = [...selectingCalls(analysis), ...analysis.calls];
  const chain = `posts${callsCode(calls, calls.length > 1 ? NEXT_LINE : '')}`;
  if (analysis.command === 'report') return [`await report(${chain}, '${analysis.options.output}');`];
  return analysis.command === 'convert'
    ? [`await ${chain};`]
    : [`const result = await ${chain};`, 'console.log(result);'];
}

export function codeOf(analysis: Analysis, origin: Origin): string {
  return [
    `import { Context${analysis.command === 'report' ? ', report' : ''} } from 'whistler-ts';`,
    '',
    'const ctx = new Context();',
    ...openingLines(origin),
    ...workingLines(analysis),
  ].join('\n');
}
