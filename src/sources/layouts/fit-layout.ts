// Tools and people save the same keys under several spellings, such as `authorMeta.name`, `authorMeta/name` and
// `author_meta_name`, and may wrap each post in another object. This fits a declared layout to one file's names.
import { judgedValues, meanWords, mostly, type Sample } from '../mapping/sample.ts';
import { DERIVED, type Layout } from './layout.ts';
import { bare, spellingIn } from './loose-columns.ts';

/** A layout whose names match whatever their case and separators. In its marks, `_` stands for a space. */
export interface LooseLayout extends Layout {
  /** The paths of the objects that may hold each post, such as Zeeschuimer's `data.`. */
  readonly wrappers?: readonly string[];
  /** Set for videos, since a table of comments often repeats its video's columns beside each comment. */
  readonly givesWayToText?: boolean;
}

export interface FittedLayout {
  readonly layout: Layout;
  /** The file's own names for the marks that it has. */
  readonly marks: readonly string[];
}

const COMMENT_TEXT = /^(?:text|comment|commenttext|commentbody)$/;

/** Whether a file lacks a layout's marks depends on its paths alone, and many files in a row often have the same. */
let lastFitted = { paths: '', unmarked: new Set<Layout>() };

export class LayoutFitter {
  readonly #sample: Sample;
  readonly #paths: ReadonlySet<string>;
  readonly #unmarked: Set<Layout>;

  constructor(sample: Sample) {
    this.#sample = sample;
    this.#paths = new Set(sample.paths);
    const paths = JSON.stringify(sample.paths);
    if (paths !== lastFitted.paths) lastFitted = { paths, unmarked: new Set() };
    this.#unmarked = lastFitted.unmarked;
  }

  /** Returns the layout with the file's own names, or undefined if the file lacks its marks. */
  fit(layout: LooseLayout): FittedLayout | undefined {
    if (this.#unmarked.has(layout)) return undefined;
    for (const wrapper of [...(layout.wrappers ?? []), '']) {
      for (const mark of layout.marks) {
        const names = mark.split(' ');
        if (!names.every((name) => this.#paths.has(this.#spelled(wrapper + name)))) continue;
        if (layout.givesWayToText && this.#hasComments()) return undefined;
        return { layout: this.renamed(layout, wrapper), marks: names.map((name) => this.#spelled(wrapper + name)) };
      }
    }
    this.#unmarked.add(layout);
    return undefined;
  }

  /** Like `fit`, for a layout whose names must be spelled as it declares them. */
  fitExactly(layout: Layout): FittedLayout | undefined {
    if (this.#unmarked.has(layout)) return undefined;
    const marks = layout.marks.map((mark) => mark.split(' ')).find((all) => all.every((name) => this.#paths.has(name)));
    if (!marks) this.#unmarked.add(layout);
    return marks && { layout, marks };
  }

  /** Returns the layout with the file's own names, whether or not the file has its marks. */
  renamed(layout: LooseLayout, wrapper = ''): Layout {
    const inFile = (names: readonly string[]): string[] => [
      ...new Set(names.map((name) => (name.startsWith(DERIVED) ? name : this.#spelled(wrapper + name)))),
    ];
    const columns = Object.entries(layout.columns).map(([field, names]) => [
      field,
      inFile(names).filter((name) => this.#suits(field, name)),
    ]);
    const { platform, keeps } = layout;
    return {
      ...layout,
      columns: Object.fromEntries(columns),
      keeps: keeps && { ...keeps, columns: inFile(keeps.columns) },
      platform: typeof platform === 'object' ? { column: inFile([platform.column].flat()) } : platform,
    };
  }

  #spelled(name: string): string {
    return this.#paths.has(name) ? name : (spellingIn(this.#sample, name) ?? name);
  }

  /** A column called `comment` may also hold the number of comments. */
  #hasComments(): boolean {
    const sample = this.#sample;
    return sample.columns.some((name) => COMMENT_TEXT.test(bare(name)) && meanWords(judgedValues(sample, name)) >= 1);
  }

  #suits(field: string, path: string): boolean {
    // If a file has addresses, its first posts have them.
    if (!this.#paths.has(path)) return field !== 'url' || path.startsWith(DERIVED);
    // A key such as `author` holds a handle in some files, and the whole account in others.
    return field !== 'author' || !mostly(judgedValues(this.#sample, path), (value) => /^\{["']/.test(value));
  }
}
