// Once a file's standard columns are chosen, this adds its reference fields, its platform and the rows to pass over.
import type { IdScope } from '../../batch/ids.ts';
import type { PostPlatform } from '../../batch/platform.ts';
import type { Warning } from '../../common/warnings.ts';
import { DERIVED, type Layout } from '../layouts/layout.ts';
import type { Detected } from '../opening/detected.ts';
import type { ReadOptions } from '../opening/post-file.ts';
import { choosePlatform, describePlatform, sampledPlatforms } from './choose-platform.ts';
import { ColumnFacts } from './column-facts.ts';
import { PLATFORM_MARKS } from './fields.ts';
import { columnsOf, type Mapping } from './mapping.ts';
import { MARKUPS } from './markup.ts';
import { sampledValues } from './platform-evidence.ts';
import { withReferences } from './references.ts';
import { gluedHandleWarnings, ruleWarnings } from './rule-warnings.ts';
import type { Sample } from './sample.ts';
import { withSharedLinks } from './shared-links.ts';

export interface Completed {
  readonly mapping: Mapping;
  readonly detected: { readonly platform: Detected[]; readonly fields: Detected[] };
  readonly warnings: Warning[];
  readonly marksPlatform: boolean;
  readonly idScope: IdScope | undefined;
}

const OWN_LINKS = "the layout; a post's own address is left out";

const isMark = (column: string): boolean => PLATFORM_MARKS.includes(column);

/** Hides the columns with which our own files mark the platform, so that they are not taken for fields. */
export function withoutMarks(sample: Sample): Sample {
  const isData = (column: string): boolean => !isMark(column);
  return { ...sample, columns: sample.columns.filter(isData), paths: sample.paths.filter(isData) };
}

function describeReferences(mapping: Mapping, chosen: Mapping, sample: Sample): Detected[] {
  const added = (mapping.references ?? []).filter((field) => !chosen.references?.includes(field));
  return added.flatMap((what) => {
    const seen = columnsOf(mapping, what)!.filter((path) => sample.paths.includes(path) && !path.startsWith(DERIVED));
    return seen.length === 0 ? [] : { what, value: seen.join(', or else '), why: 'the layout' };
  });
}

function idScopeOf(mapping: Mapping, sample: Sample, platforms: readonly PostPlatform[]): IdScope | undefined {
  if (platforms.includes('telegram')) return 'chat';
  return columnsOf(mapping, 'id')?.some((column) => new ColumnFacts(sample, column).countsRows()) ? 'file' : undefined;
}

export function completeMapping(
  file: string,
  chosen: Mapping,
  sample: Sample,
  layout: Layout | undefined,
  options: ReadOptions,
): Completed {
  const isLinked = options.keepsText || options.columns.links || sample.isOwnCopy;
  const linked = isLinked ? chosen : withSharedLinks(chosen, sample, layout);
  const mapping = options.keepsText ? chosen : withReferences(linked, sample, layout);
  const found = choosePlatform(sample, layout, mapping, options);
  const { platform } = found;
  const sampled = sampledPlatforms(found, sample);
  // A file that marks its platforms is ours, so its markup was undone before it was written.
  const isPlain =
    sample.columns.some(isMark) || mapping.repairs.includes('html') || (platform === 'mastodon' && layout?.expand);
  const hasMarkup = !isPlain && !options.keepsText && (typeof platform !== 'string' || platform in MARKUPS);
  const markups = hasMarkup ? sampled.flatMap((one) => MARKUPS[one]?.description ?? []) : [];
  const keeps = layout?.keeps && { layout: layout.name, columns: layout.keeps.columns };
  const hasCleanAuthors = sample.isOwnCopy && !options.platform && !options.columns.author;
  const cleansAuthors = platform !== 'x' && !options.keepsText && !hasCleanAuthors;
  const mayGlueHandles = sampled.includes('youtube');
  const warningsOf = sampled.length === 0 ? ruleWarnings : mayGlueHandles ? gluedHandleWarnings : undefined;
  return {
    mapping: { ...mapping, keeps, platform, hasMarkup, cleansAuthors },
    detected: {
      platform: [{ what: 'platform', value: describePlatform(found, sampled), why: found.why }],
      fields: [
        ...(mapping.hasOwnLinks
          ? [{ what: 'shared link', value: columnsOf(mapping, 'links')!.at(-1)!, why: OWN_LINKS }]
          : []),
        ...describeReferences(mapping, chosen, sample),
        ...[...new Set(markups)].map((value) => ({ what: 'markup', value, why: 'the platform' })),
      ],
    },
    warnings: warningsOf?.(file, sampledValues(sample, mapping, 'text')) ?? [],
    idScope: idScopeOf(mapping, sample, sampled),
    marksPlatform: options.platform !== undefined || (platform !== 'x' && platform !== 'unknown'),
  };
}
