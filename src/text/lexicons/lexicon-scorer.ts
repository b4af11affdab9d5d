import { type Batch, RAW_TEXT } from '../../batch/batch.ts';
import { writeStrings } from '../../wasm/spans.ts';
import { splitElisions } from '../elisions.ts';
import type { Scorer } from '../scores.ts';
import { rowsByLanguage } from '../scoring/languages.ts';
import { type ReadTexts, sharedVocabulary, type Vocabulary } from '../scoring/vocabulary.ts';
import type { Dictionary } from '../tokens.ts';
import { type Entry, PhraseTree, type Weights, WILDCARD } from './phrase-tree.ts';

export interface LexiconSpec {
  readonly kind: 'lexicon';
  readonly columns: readonly string[];
  /** Without `languages`, a single list applies to all posts. With it, there is one list for each language. */
  readonly lists: readonly (readonly Entry[])[];
  readonly languages?: readonly string[];
  /** Whether `prefix*` entries are wildcards. */
  readonly hasWildcards?: boolean;
  /** For each list, whether `l'economia` matches the entry `economia`, after any entry of its own. */
  readonly skipsElisions?: readonly boolean[];
  /**
   * Counts as syuzhet does: it matches the ASCII words of the raw text against the entries as they are written, and
   * counts a word once in a post.
   */
  readonly likeSyuzhet?: boolean;
  /** syuzhet's own lexicon lists compounds without their hyphens, so syuzhet deletes hyphens from the text. */
  readonly dropsHyphens?: boolean;
}

/** What the lexicon has for a token that starts a match. */
interface Start {
  readonly weights: Weights;
  /** The nodes from which a longer phrase can continue. */
  readonly open: readonly PhraseTree[];
  /** The last post in which the token was counted. */
  lastPost: number;
}

/** Builds the tree of all entries, and a one-level tree of the tokens that can continue a phrase. */
function growTrees(entries: readonly Entry[], vocabulary: Vocabulary, spec: LexiconSpec): [PhraseTree, PhraseTree] {
  const terms = entries.map(([term]) => term);
  const phrases = spec.likeSyuzhet
    ? terms.map((term) => [term])
    : vocabulary.split(terms.map((term) => term.normalize('NFC')));
  const [root, later] = [new PhraseTree(), new PhraseTree()];
  entries.forEach(([, column, weight], index) => {
    const tokens = phrases[index]!;
    let node = root;
    for (let at = 0; at < tokens.length; at++) {
      const isPrefix = spec.hasWildcards === true && tokens[at + 1] === WILDCARD;
      if (at > 0) later.grow(tokens[at]!, isPrefix);
      node = node.grow(tokens[at]!, isPrefix);
      if (isPrefix) at++;
    }
    node.add(column, weight);
  });
  return [root, later];
}

/**
 * Adds up one list's entries in posts. The longest phrase that starts at a word counts, and its words are not matched
 * again.
 */
class Matcher {
  readonly #vocabulary: Vocabulary;
  readonly #root: PhraseTree;
  readonly #later: PhraseTree;
  readonly #likeSyuzhet: boolean;
  readonly #skipsElisions: boolean;
  #dictionary: Dictionary | undefined;
  /** By token id: null for a token that starts no entry. */
  #starts: (Start | null | undefined)[] = [];
  /** By token id: its spelling if it can continue a phrase, or else null. */
  #continuations: (string | null | undefined)[] = [];
  #posts = 0;

  constructor(spec: LexiconSpec, list: number, vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
    [this.#root, this.#later] = growTrees(spec.lists[list]!, vocabulary, spec);
    this.#likeSyuzhet = spec.likeSyuzhet === true;
    this.#skipsElisions = spec.skipsElisions?.[list] === true;
  }

  score(texts: ReadTexts, rows: Iterable<number>, columns: readonly Float64Array[]): void {
    const { kernel, dictionary } = this.#vocabulary;
    if (this.#dictionary !== dictionary) [this.#starts, this.#continuations] = [[], []];
    this.#dictionary = dictionary;
    for (let missing = dictionary.size + 1 - this.#starts.length; missing > 0; missing--) {
      this.#starts.push(undefined);
      this.#continuations.push(undefined);
    }
    const ends = kernel.u32s(texts.ends, texts.size);
    const ids = kernel.u32s(texts.ids, ends.at(-1) ?? 0);
    for (const row of rows) {
      for (const column of columns) column[row] = 0;
      const post = ++this.#posts;
      for (let at = ends[row - 1] ?? 0, end = ends[row]!; at < end; ) {
        const start = this.#startOf(ids[at++]!);
        if (start === null || (this.#likeSyuzhet && start.lastPost === post)) continue;
        start.lastPost = post;
        let { weights, open } = start;
        for (let next = at; open.length > 0 && next < end; ) {
          const token = this.#continuationOf(ids[next++]!);
          if (token === null) break;
          open = open.flatMap((node) => node.follow(token));
          if (open.length === 0) break;
          const longer = PhraseTree.weightsOf(open, false);
          if (longer.size > 0) [weights, at] = [longer, next];
        }
        if (weights.size === 0) continue;
        for (const [column, weight] of weights) columns[column]![row]! += weight;
      }
    }
  }

  #continuationOf(id: number): string | null {
    if (this.#continuations[id] === undefined) {
      const token = this.#vocabulary.token(id);
      this.#continuations[id] = this.#later.follow(token).length > 0 ? token : null;
    }
    return this.#continuations[id];
  }

  #startOf(id: number): Start | null {
    let start = this.#starts[id];
    if (start === undefined) {
      const token = this.#vocabulary.token(id);
      const nodes = this.#root.follow(token);
      const word = this.#skipsElisions ? splitElisions(token).at(-1)! : token;
      if (word !== token) nodes.push(...this.#root.follow(word));
      const open = nodes.filter((node) => node.goesOn);
      start =
        nodes.length === 0 ? null : { weights: PhraseTree.weightsOf(nodes, this.#likeSyuzhet), open, lastPost: 0 };
      this.#starts[id] = start;
    }
    return start;
  }
}

function withoutHyphens(batch: Batch): Batch {
  const texts = batch.strings(RAW_TEXT).map((text) => text.replaceAll('-', ''));
  return batch.withColumn(RAW_TEXT, { type: 'text', spans: writeStrings(batch.kernel, texts) });
}

export function lexiconScorer(spec: LexiconSpec): Scorer {
  const vocabulary = sharedVocabulary(spec.likeSyuzhet ? 'ascii' : 'scored');
  const matchers = spec.lists.map((_, list) => new Matcher(spec, list, vocabulary));
  return (batch) => {
    const columns = spec.columns.map(() => new Float64Array(batch.size).fill(Number.NaN));
    const rows = spec.languages
      ? rowsByLanguage(batch, undefined, spec.languages)
      : [new Uint8Array(batch.size).keys()];
    const texts = vocabulary.read(
      spec.dropsHyphens ? withoutHyphens(batch) : batch,
      spec.likeSyuzhet ? RAW_TEXT : 'text',
    );
    for (const [index, matcher] of matchers.entries()) matcher.score(texts, rows[index]!, columns);
    return new Map(spec.columns.map((name, index) => [name, columns[index]!]));
  };
}
