export { reservePages } from './history';
export { xxh64Add, xxh64Bytes, xxh64Low, xxh64Start } from './xxh64';
export { zstdBlock, zstdDecoderBytes, zstdStartFrame } from './zstd';
export { crcAdd, crcBytes, crcSetUp } from './crc';
export { lzmaChunk, lzmaDecoderBytes, lzmaReset } from './lzma';
