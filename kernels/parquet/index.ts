export { addPrefixLengths, countDeltas, joinPrefixes, unpackDeltas } from './deltas';
export { unpackLz4 } from './lz4';
export { readRuns, startRuns } from './runs';
export { unpackSnappy } from './snappy';
export { holdsControls, writeIntegers, writeTextCells } from './texts';
export { writeTimes } from './times';
export {
  countPresent,
  findFixedValues,
  findIndexedValues,
  findMeasuredValues,
  findPlainValues,
  joinStreams,
  spreadValues,
} from './values';
