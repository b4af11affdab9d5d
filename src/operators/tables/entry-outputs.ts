// What a merge does with its sums. They come as lists of entries in the kernel, which `kernels/tables/entries.ts` describes.
import type { Kernel } from '../../wasm/kernel.ts';
import { type EmitPartial, emitPartials, waitingBytes } from './partials.ts';
import type { Selection } from './tuples.ts';

/** Sorted entries leave in segments this small, so that the client can merge many outputs in little memory. */
const LIST_ENTRIES = 4096;
const MAX_LIMIT = 2 ** 32 - 1;

export interface EntryOutput {
  add(entries: number): void;
  finish(): void;
}

type Emit = (bytes: Uint8Array) => void;

/** Emits the entries as tuple lists, in their order. A list is a view of the kernel's memory. */
export function emitTupleLists(kernel: Kernel, entries: number, emit: Emit): void {
  const { exports } = kernel;
  for (let first = 0, total = exports.entryCount(entries); first < total; ) {
    const list = exports.encodeTupleList(entries, first, LIST_ENTRIES) >>> 0;
    const [bytes = 0, count = 0] = kernel.u32s(list, 2);
    emit(kernel.bytes.subarray(list, list + bytes));
    exports.release(list);
    first += count;
  }
}

/** Emits partials, for another merge. */
export function partialsOutput(kernel: Kernel, buckets: number, salt: number, emit: EmitPartial): EntryOutput {
  const waiting = kernel.exports.createEntryList();
  const finish = (): void => emitPartials(kernel, waiting, buckets, salt, emit);
  return {
    add(entries) {
      if (kernel.exports.appendEntries(waiting, entries) >>> 0 >= waitingBytes(buckets)) finish();
    },
    finish,
  };
}

/** Emits the selected entries as tuple lists, in order. */
export function selectionOutput(kernel: Kernel, { leading, limit, minSum }: Selection, emit: Emit): EntryOutput {
  const { exports } = kernel;
  const selected = exports.createEntryList();
  const least = minSum ?? Number.NEGATIVE_INFINITY;
  const selection = exports.startSelection(selected, leading, Math.min(limit, MAX_LIMIT), least);
  return {
    add: (entries) => exports.offerEntries(selection, entries),
    finish() {
      exports.finishSelection(selection);
      emitTupleLists(kernel, selected, emit);
    },
  };
}

/** Emits only the sums, as f64s in no order. */
export function sumsOutput(kernel: Kernel, emit: Emit): EntryOutput {
  return {
    add(entries) {
      const bytes = kernel.exports.entryCount(entries) * 8;
      const sums = kernel.allocate(bytes);
      kernel.exports.copySums(entries, sums);
      emit(kernel.bytes.subarray(sums, sums + bytes));
      kernel.exports.release(sums);
    },
    finish() {},
  };
}
