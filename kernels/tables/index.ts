export { addPairs, addWindows } from './counting';
export { createDictionaryFor, destroyDictionary, dictionarySize, internSpans, spellTokens } from './dictionary';
export { appendEntries, copySums, createEntryList, destroyEntryList, entryCount } from './entries';
export { encodePartials, roomForRecords, sumRecords } from './partial';
export { finishSelection, offerEntries, startSelection } from './selection';
export { takeTuples } from './take-tuples';
export { encodeTupleList } from './tuple-list';
export { additionCount, createTupleTable, destroyTupleTable, tupleCount } from './tuple-table';
