// All that a plain CSV does not need, behind one import on demand. An import for each would cut the code that every
// start loads into many files, which is slower. Each loads its own library when it is used.
export { Spool } from './bytes/spool.ts';
export { decompressed } from './bytes/unpack.ts';
export { zipMembers } from './bytes/zip.ts';
export { seekEvidence } from './dates/settle-order.ts';
export { guessCodePage } from './encoding/code-pages.ts';
export { transcoded } from './encoding/transcode.ts';
export { openJson } from './json/open-json.ts';
export { openMembers } from './open-members.ts';
export { openRows } from './open-rows.ts';
export { openParquet } from './parquet/open-parquet.ts';
export { openXlsx } from './xlsx/open-xlsx.ts';
