export { reservePages } from './history';
export { xxh64Add, xxh64Bytes, xxh64Low, xxh64Start } from './xxh64';
export { zstdBlock, zstdDecoderBytes, zstdStartFrame } from './zstd';
