export { Context, type ContextOptions, type Meta } from './context.ts';
export type { TweetDataset } from './dataset.ts';
export type { TimeMeasurement } from './time-profile.ts';
