// What the host may call. Pointers are offsets into the kernel's memory.
export { allocate, allocatedBytes, release } from './core/memory';
export * from './sources/csv';
export { parseIsoDates } from './sources/iso-dates';
export { addPairs, addWindows } from './tables/counting';
export { createDictionary, destroyDictionary, dictionarySize, internSpans } from './tables/dictionary';
export { encodeEntries, mergePartial, splitByBucket } from './tables/partial';
export { selectEntries } from './tables/selection';
export { createTupleTable, destroyTupleTable } from './tables/tuple-table';
export { extractHashtags, extractMentions } from './text/entity-tokens';
export { decodeEntities } from './text/normalize';
export { extractWords } from './text/words';
