export { addPairs, addWindows } from './counting';
export { createDictionary, destroyDictionary, dictionarySize, internSpans, spellTokens } from './dictionary';
export { copySums, encodeEntries, mergePartial, splitByBucket } from './partial';
export { selectEntries } from './selection';
export { createTupleTable, destroyTupleTable } from './tuple-table';
