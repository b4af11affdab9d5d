export { csvCells } from './csv-cells';
export { jsonCells } from './json-cells';
export { joinCells } from './lines';
export { dateCells, numberCells } from './number-cells';
export { findExtremeNumbers, findExtremeTexts, writePlainBooleans, writePlainNumbers, writePlainTexts } from './plain';
export { compressSnappy } from './snappy';
