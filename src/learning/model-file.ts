/*
 * A user's classifier on disk. Numbers are little-endian. Every later format keeps the first three fields.
 *
 *   the file:            | MAGIC | SHA-256 of all that follows | format: u32 | the body, deflated |
 *   a body of format 1:  | header length: u32 | header: JSON | alphabet: i32 × 2¹⁷ | keys: u32 × n | rows: i16 × n × (classes + 1) |
 */
import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { deflateSync, inflateSync } from 'node:zlib';
import { isAddress, shownPath } from '../common/address.ts';
import { readError, WhistlerError } from '../common/errors.ts';
import { ALPHABET_SIZE, isAlphabet } from './alphabet.ts';
import { MAX_CLASSES, type Model, type Validation, type Weights } from './model.ts';

const MAGIC = Buffer.from('whistler classifier\n');
const FORMAT = 1;
const FORMAT_OFFSET = MAGIC.length + 32;
const BODY_OFFSET = FORMAT_OFFSET + 4;
/** Several times the largest body that training makes. It keeps a small file from unpacking to fill the memory. */
const MAX_BODY_BYTES = 2 ** 28;
/** Far above any real bias or step, and low enough that no logit overflows. */
const MAX_MAGNITUDE = 1e9;

type Header = Pick<Weights, 'classes' | 'biases' | 'step'> & Validation;

const checksumOf = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

const joined = (...parts: ArrayBufferView[]): Buffer =>
  Buffer.concat(parts.map(({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength)));

export function encodeModel({ weights, validation }: Model): Buffer {
  const { classes, biases, step, alphabet, keys, rows } = weights;
  const json = Buffer.from(JSON.stringify({ classes, biases, step, ...validation } satisfies Header));
  const body = deflateSync(joined(Uint32Array.of(json.length), json, alphabet, keys, rows));
  const checked = joined(Uint32Array.of(FORMAT), body);
  return joined(MAGIC, checksumOf(checked), checked);
}

const isNumber = (value: unknown): value is number => typeof value === 'number' && Math.abs(value) < MAX_MAGNITUDE;
const isCount = (value: unknown): boolean => isNumber(value) && Number.isInteger(value) && value >= 0;

function isHeader({ classes, biases, step, confusion, effectiveSizes }: Header): boolean {
  const isForEachClass = (list: unknown, test: (item: unknown) => boolean): list is unknown[] =>
    Array.isArray(list) && list.length === classes.length && list.every(test);
  return (
    isForEachClass(classes, (name) => typeof name === 'string' && name !== '') &&
    new Set(classes).size === classes.length &&
    classes.length >= 2 &&
    classes.length <= MAX_CLASSES &&
    isForEachClass(biases, isNumber) &&
    isNumber(step) &&
    isForEachClass(confusion, (row) => isForEachClass(row, isCount) && row.some(Boolean)) &&
    isForEachClass(effectiveSizes, (size) => isNumber(size) && size >= 1)
  );
}

/** The checksum finds accidents. These checks keep a file that was made by other means from misleading the kernels. */
function decodeBody(deflated: Buffer): Model {
  const body = inflateSync(deflated, { maxOutputLength: MAX_BODY_BYTES });
  const headerEnd = 4 + body.readUint32LE(0);
  const header: Header = JSON.parse(body.toString('utf8', 4, headerEnd));
  if (!isHeader(header)) throw new RangeError('The header is invalid.');
  const { classes, biases, step, confusion, effectiveSizes } = header;

  const width = classes.length + 1;
  const keysStart = headerEnd + ALPHABET_SIZE * 4;
  const size = (body.length - keysStart) / (4 + 2 * width);
  if (!isCount(size)) throw new RangeError('The length does not fit the classes.');
  const copy = (start: number, end?: number): ArrayBuffer => new Uint8Array(body.subarray(start, end)).buffer;
  const alphabet = new Int32Array(copy(headerEnd, keysStart));
  const keys = new Uint32Array(copy(keysStart, keysStart + size * 4));
  const rows = new Int16Array(copy(keysStart + size * 4));
  if (!isAlphabet(alphabet)) throw new RangeError('The alphabet is invalid.');
  if (!keys.every((key, at) => key > (keys[at - 1] ?? 0) && rows[(at + 1) * width - 1]! > 0)) {
    throw new RangeError('The features are invalid.');
  }
  return { weights: { classes, biases, step, alphabet, keys, rows }, validation: { confusion, effectiveSizes } };
}

function notAModel(path: string): WhistlerError {
  return new WhistlerError(
    'BAD_MODEL',
    `${path} is not a classifier's model. Give a file that "whistler train" wrote.`,
  );
}

function damaged(path: string, cause?: unknown): WhistlerError {
  const message = `${path} is damaged or incomplete. Copy it again from its source, or train the classifier again.`;
  return new WhistlerError('BAD_MODEL', message, { cause });
}

export function decodeModel(file: Buffer, path: string): Model {
  if (!file.subarray(0, MAGIC.length).equals(MAGIC)) throw notAModel(path);
  const checksum = file.subarray(MAGIC.length, FORMAT_OFFSET);
  if (file.length < BODY_OFFSET || !checksumOf(file.subarray(FORMAT_OFFSET)).equals(checksum)) throw damaged(path);
  const format = file.readUint32LE(FORMAT_OFFSET);
  if (format > FORMAT) {
    const message = `${path} is a model of format ${format}, from a newer release. This one reads format ${FORMAT}. Update whistler-ts.`;
    throw new WhistlerError('BAD_MODEL', message);
  }
  if (format !== FORMAT) throw damaged(path);
  try {
    return decodeBody(file.subarray(BODY_OFFSET));
  } catch (cause) {
    throw damaged(path, cause);
  }
}

/** Reads on only after the right first bytes, because the path may be that of a large corpus, given by mistake. */
export async function readModel(path: string): Promise<Model> {
  if (isAddress(path)) {
    const { download } = await import('../sources/io/remote/download.ts');
    return decodeModel(await download(path), shownPath(path));
  }
  try {
    const file = await open(path);
    try {
      const { buffer: start } = await file.read(Buffer.alloc(MAGIC.length), 0, MAGIC.length, null);
      if (!start.equals(MAGIC)) throw notAModel(path);
      return decodeModel(joined(start, await file.readFile()), path);
    } finally {
      await file.close();
    }
  } catch (cause) {
    throw readError(path, cause);
  }
}
