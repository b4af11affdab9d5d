// Each file's first records show which of its columns hold numbers, but a field has one type in the whole dataset.
import { quoted } from '../../common/wording.ts';
import type { ReaderSpec } from '../formats/choose-reader.ts';
import { withReader } from '../partitions/parts.ts';
import type { PostFile } from './post-file.ts';

function withNumbers(file: PostFile, numbers: readonly string[]): PostFile {
  if (!file.mapping || file.mapping.numbers.length === numbers.length) return file;
  const mapping = { ...file.mapping, numbers };
  const typed = (reader: ReaderSpec): ReaderSpec => ('mapping' in reader ? { ...reader, mapping } : reader);
  const { name } = file;
  const changed = numbers.filter((field) => file.fields.includes(field) && !file.mapping!.numbers.includes(field));
  const message = `${name}: ${changed.map(quoted).join(', ')} holds numbers in another file, so it is read as numbers here too. A value such as 1.10 or 1.100 then becomes 1.1.`;
  // In JSON such values are numbers anyway, but in a table they are text.
  const isTable = file.detected.some(({ what, value }) => what === 'format' && !/JSON|Parquet|Arrow/i.test(value));
  return {
    ...file,
    warnings:
      isTable && changed.length > 0
        ? [...file.warnings, { code: 'SHARED_NUMBERS', message, file: name }]
        : file.warnings,
    mapping,
    ...withReader(file, typed),
  };
}

/** A field that holds numbers in one file holds them in all. Values that are not numbers stay text. */
export function withSharedTypes(files: readonly PostFile[]): PostFile[] {
  const numbers = [...new Set(files.flatMap(({ mapping }) => mapping?.numbers ?? []))];
  return files.map((file) => withNumbers(file, numbers));
}
