// What the host may call. Pointers are offsets into the kernel's memory.
export * from './classifier/index';
export * from './codecs/index';
export { allocate, allocatedBytes, release, totalSpanLength } from './core/memory';
export * from './parquet/index';
export * from './rows/index';
export * from './scoring/index';
export * from './sources/index';
export * from './sources/json';
export * from './tables/index';
export * from './text/index';
export * from './topics/index';
export * from './writers/index';
