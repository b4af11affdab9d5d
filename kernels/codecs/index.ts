export { crcAdd, crcBytes, crcSetUp } from './crc';
export { reservePages } from './history';
export { lzmaChunk, lzmaDecoderBytes, lzmaReset } from './lzma';
export { xxh64Add, xxh64Bytes, xxh64Low, xxh64Start } from './xxh64';
export { zstdBlock, zstdDecoderBytes, zstdStartFrame } from './zstd';
