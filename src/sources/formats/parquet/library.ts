// The parts of hyparquet that we use: the metadata, the rarer types, and the assembly of nested values. Its own page
// decoders make an object of each value, and trust the counts in a page, so one wrong byte can keep them in a loop.
export { alpDecode } from 'hyparquet/src/alp.js';
export { assembleLists, assembleNested } from 'hyparquet/src/assemble.js';
export { parquetHeader } from 'hyparquet/src/column.js';
export { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
export { parquetMetadataAsync, parquetSchema } from 'hyparquet/src/metadata.js';
