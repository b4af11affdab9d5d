// `npx tsx training/tune-topics.ts [DRAW]` prints the development figures of docs/topics.md. Settings are chosen on draw 0,
// which is the default, and checked on draw 1.
import { Context } from '../src/index.ts';
import { topicFigures } from './evaluate-topics.ts';
import { mean } from './metrics.ts';
import { developmentSets } from './topic-development-sets.ts';

const ctx = new Context();
const scores: number[] = [];
console.log(['set', 'posts', 'with a topic', 'NMI', 'agreement of seeds'].join('\t'));
for await (const [name, rows] of developmentSets(ctx, Number(process.argv[2] ?? 0))) {
  const { posts, withTopic, nmi, seedAgreement } = await topicFigures(ctx, rows);
  console.log([name, posts, ...[withTopic, nmi, seedAgreement].map((figure) => figure.toFixed(3))].join('\t'));
  scores.push(nmi);
}
await ctx.close();
console.log(`The mean NMI is ${mean(scores).toFixed(3)}.`);
