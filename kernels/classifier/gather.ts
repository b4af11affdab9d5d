import { copyShort, setSpan, spanEnd, spanStart } from '../core/memory';

/** Copies the texts end to end. `spans` gets the places that they will have once they are moved to `destination`. */
export function gatherTexts(texts: usize, count: u32, to: usize, destination: usize, spans: usize): void {
  let offset: usize = 0;
  for (let index: u32 = 0; index < count; index++) {
    const length = spanEnd(texts, index) - spanStart(texts, index);
    copyShort(to + offset, spanStart(texts, index), length);
    setSpan(spans, index, destination + offset, destination + offset + length);
    offset += length;
  }
}
