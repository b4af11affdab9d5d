// The positive pointwise mutual information (PMI) of the words that share a post.
import { postCountOf, type WordLists } from '../../text/topics/word-lists.ts';
import type { Kernel } from '../../wasm/kernel.ts';
import type { SymmetricMatrix } from './eigenvectors.ts';
import type { Learning } from './learning.ts';

/** A long post has very many pairs of words. Posts are taken in a random order until they have this many in all. */
const MAX_PAIRS = 5e6;

/** The posts that are counted, each with its words in ascending order. */
function wordSets(posts: WordLists, learning: Learning): WordLists {
  const words = new Uint32Array(posts.words.length);
  const starts = [0];
  let [pairs, end] = [0, 0];
  for (const post of learning.shuffled(postCountOf(posts))) {
    const start = end;
    const own = posts.words.slice(posts.starts[post], posts.starts[post + 1]).sort();
    words.set(own, start);
    end += own.length;
    starts.push(end);
    pairs += ((end - start) * (end - start - 1)) / 2;
    if (pairs >= MAX_PAIRS) break;
  }
  return { words: words.subarray(0, end), starts: Uint32Array.from(starts) };
}

/** A word's row holds only the later words, because the matrix is symmetric. Its two lists are in the kernel's memory. */
interface Row {
  readonly columns: number;
  readonly values: number;
  readonly count: number;
}

function positiveRows({ words, starts }: WordLists, size: number, kernel: Kernel): Row[] {
  // The uses of each word are chained, from its last use back to its first.
  const lastUse = new Int32Array(size).fill(-1);
  const earlierUse = new Int32Array(words.length);
  const endOfPost = new Uint32Array(words.length);
  const pairsOfWord = new Float64Array(size);
  for (let post = 0; post < starts.length - 1; post++) {
    for (let at = starts[post]!, end = starts[post + 1]!; at < end; at++) {
      earlierUse[at] = lastUse[words[at]!]!;
      lastUse[words[at]!] = at;
      endOfPost[at] = end;
      pairsOfWord[words[at]!]! += end - starts[post]! - 1;
    }
  }
  const allPairs = pairsOfWord.reduce((sum, pairs) => sum + pairs, 0);

  const shared = new Uint32Array(size);
  const columns = new Uint16Array(size);
  const values = new Float32Array(size);
  return Array.from(lastUse, (last, word) => {
    let met = 0;
    for (let use = last; use >= 0; use = earlierUse[use]!) {
      for (let at = use + 1; at < endOfPost[use]!; at++) if (shared[words[at]!]!++ === 0) columns[met++] = words[at]!;
    }
    let kept = 0;
    for (let at = 0; at < met; at++) {
      const other = columns[at]!;
      const ratio = (shared[other]! * allPairs) / (pairsOfWord[word]! * pairsOfWord[other]!);
      shared[other] = 0;
      if (ratio <= 1) continue;
      columns[kept] = other;
      values[kept++] = Math.log(ratio);
    }
    return {
      columns: kernel.scratchCopy(columns.subarray(0, kept)),
      values: kernel.scratchCopy(values.subarray(0, kept)),
      count: kept,
    };
  });
}

/**
 * The vocabulary may have up to 65,536 words, and no post may have a word twice. The matrix lies in the kernel's scratch
 * memory, so it lasts until that is released.
 */
export function wordAssociations(posts: WordLists, size: number, kernel: Kernel, learning: Learning): SymmetricMatrix {
  const rows = positiveRows(wordSets(posts, learning), size, kernel);
  const [factor, product] = [kernel.scratch(size * 4), kernel.scratch(size * 8)];
  const { addRowProduct } = kernel.exports;
  return {
    size,
    times(vector) {
      new Float32Array(kernel.bytes.buffer, factor, size).set(vector);
      const sums = kernel.f64s(product, size).fill(0);
      for (let word = 0; word < size; word++) {
        const { columns, values, count } = rows[word]!;
        addRowProduct(word, columns, values, count, factor, product);
      }
      return new Float32Array(sums);
    },
  };
}
