import { WhistlerError } from '../../common/errors.ts';
import { invalidOption } from '../../common/options.ts';
import { formatCount } from '../../common/wording.ts';
import { type Kernel, withKernel } from '../../kernel/kernel.ts';
import { readString } from '../../kernel/spans.ts';
import { type ByteInput, fileInput } from '../byte-input.ts';
import { ByteWindow } from '../byte-window.ts';
import { nameFields } from '../fields.ts';
import type { FileIdentity } from '../file-identity.ts';
import type { FoundFile } from '../find-files.ts';
import type { PostFile, ReadOptions } from '../post-file.ts';
import { cutRecords } from './cut-records.ts';
import type { CsvSpec } from './read-csv.ts';
import { CsvScanner, type Dialect, Status, scanError } from './scanner.ts';

const COMMAS: Dialect = { delimiter: 0x2c, newline: 0x0a };
const BYTE_ORDER_MARK = Buffer.from('\ufeff');
const MAX_COLUMNS = 16_384;
const STREAM_BYTES = 1 << 20;

interface Header {
  readonly names: string[];
  readonly end: number;
  readonly lines: number;
}

/** The first record that is not empty. */
function readHeader(kernel: Kernel, input: ByteInput, file: string): Header {
  const window = new ByteWindow(kernel, input);
  const scanner = new CsvScanner(kernel, COMMAS, new Array(MAX_COLUMNS).fill(true), 1);
  window.moveTo(0);
  const hasMark = kernel.bytes.subarray(window.start, window.end).subarray(0, 3).equals(BYTE_ORDER_MARK);
  while (true) {
    scanner.restart(window.start + (hasMark ? BYTE_ORDER_MARK.length : 0));
    const status = scanner.scan(window.end, window.end, window.isLast);
    const isFound = status === Status.WRONG_FIELD_COUNT || scanner.posts === 1;
    if (isFound && scanner.fieldsFound > MAX_COLUMNS) {
      throw new WhistlerError(
        'LIMIT_EXCEEDED',
        `${file} has more than ${formatCount(MAX_COLUMNS)} columns, the limit.`,
      );
    }
    if (isFound || (status === Status.STOPPED && window.isLast)) {
      const names = scanner.columns.slice(0, isFound ? scanner.fieldsFound : 0).map((at) => readString(kernel, at, 0));
      return { names, end: window.positionOf(scanner.position), lines: scanner.lines };
    }
    if (status === Status.UNCLOSED_QUOTE || !window.grow()) {
      const { code, message } = scanError(status || Status.NEEDS_BYTES, 0);
      throw new WhistlerError(code, `${file}, line ${scanner.lines + 1}: ${message}`);
    }
    window.moveTo(0);
  }
}

async function* streamFile(file: FileIdentity, start: number): AsyncGenerator<Uint8Array> {
  const input = fileInput(file);
  try {
    for (let position = start; position < file.size; position += STREAM_BYTES) {
      const bytes = new Uint8Array(Math.min(STREAM_BYTES, file.size - position));
      input.read(bytes, position);
      yield bytes;
    }
    input.verify();
  } finally {
    input.close();
  }
}

export function openCsv({ name, identity }: FoundFile, options: ReadOptions): PostFile {
  if (!/^utf-?8$/i.test(options.encoding ?? 'utf-8')) throw invalidOption('encoding', 'utf-8', options.encoding);
  const input = fileInput(identity);
  let header: Header;
  try {
    header = withKernel((kernel) => readHeader(kernel, input, name));
  } finally {
    input.close();
  }
  const fields = header.names.length === 0 ? [] : nameFields(name, header.names, options.columns);
  const reader: CsvSpec = { format: 'csv', dialect: COMMAS, fields, dates: { timeZone: options.timeZone } };
  return {
    name,
    bytes: identity.size,
    fields,
    columns: header.names,
    warnings: [],
    firstLine: header.lines + 1,
    ranges: { file: identity, start: header.end, reader },
    async *chunks() {
      for await (const bytes of cutRecords(streamFile(identity, header.end), COMMAS, fields.length)) {
        yield { reader, bytes, sourceBytes: bytes.length };
      }
    },
  };
}
