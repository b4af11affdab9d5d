import { Batch } from '../../src/batch/batch.ts';
import { withKernel } from '../../src/kernel/kernel.ts';
import { writeStrings } from '../../src/kernel/spans.ts';
import { TupleTable } from '../../src/primitives/tuple-table.ts';
import { decodePartial } from '../../src/primitives/tuples.ts';
import { createExtractor } from '../../src/text/extractors.ts';
import { Dictionary } from '../../src/text/tokens.ts';

/** A batch whose texts lie end to end, so that a kernel that reads past one meets the next. */
export function batchOfTexts(kernel, texts, wholeHandles = false) {
  const column = { type: 'text', spans: writeStrings(kernel, texts) };
  const source = { kernel, size: texts.length, file: 'test', wholeHandles, lineOf: (row) => row, note() {} };
  return Batch.of({ ...source, column: (field) => (field === 'text' ? column : undefined) });
}

/** Every token of a dictionary, by id: each is counted as often as its id says. */
function tokensById(dictionary) {
  const { kernel, size } = dictionary;
  const ids = Uint32Array.from({ length: size }, (_, index) => index + 1);
  const table = new TupleTable(dictionary, 1);
  const idsPointer = kernel.scratchCopy(ids);
  kernel.exports.addWindows(
    table.pointer,
    idsPointer,
    idsPointer,
    size,
    1,
    0,
    kernel.scratchCopy(Float64Array.from(ids)),
    false,
  );
  const tokens = [];
  table.drain(1, 0, (_, partial) => {
    for (const tuple of decodePartial(partial)) tokens[tuple.sum] = tuple.tokens[0];
  });
  return tokens;
}

/** Each text's tokens, in order. */
export function extract(spec, texts, wholeHandles = false) {
  return withKernel((kernel) => {
    const dictionary = new Dictionary(kernel);
    const found = createExtractor(dictionary, spec)(batchOfTexts(kernel, texts, wholeHandles));
    const ends = [...kernel.u32s(found.ends, texts.length)];
    const ids = [...kernel.u32s(found.ids, ends.at(-1))];
    const tokens = tokensById(dictionary);
    return ends.map((end, post) => ids.slice(ends[post - 1] ?? 0, end).map((id) => tokens[id]));
  });
}
