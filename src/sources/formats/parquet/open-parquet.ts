import type { RowGroup, SchemaElement, SchemaTree } from 'hyparquet';
import { counted } from '../../../common/wording.ts';
import { Kernel } from '../../../wasm/kernel.ts';
import type { Content } from '../../io/content.ts';
import type { FileIdentity } from '../../io/file-identity.ts';
import { damaged } from '../../io/unpack.ts';
import { columnsFor, type Mapping } from '../../mapping/mapping.ts';
import { emptyFile, postFileOf } from '../../opening/build-post-file.ts';
import { METADATA_KEY, withOwnMetadata } from '../../opening/own-metadata.ts';
import type { PostFile, ReadOptions } from '../../opening/post-file.ts';
import type { Part, PartBytes } from '../../partitions/part.ts';
import { partRecords } from '../../partitions/parts.ts';
import { objectSample } from '../json/object-sample.ts';
import { layoutAndPosts } from '../json/open-json.ts';
import { chunksInFile } from './chunk-bytes.ts';
import { type DateTest, outsideDates } from './date-statistics.ts';
import { type Footer, readFooter } from './footer.ts';
import { numberColumns } from './number-columns.ts';
import { chunksOf, extentOf, GroupReader, specOf } from './row-group.ts';
import { selectionOf } from './schema.ts';

const SAMPLED_ROWS = 200;

async function firstRows(
  file: FileIdentity,
  root: SchemaTree,
  group: RowGroup,
  count: number,
  signal: AbortSignal,
): Promise<object[]> {
  const selection = selectionOf(root, undefined);
  const chunks = chunksOf(group, selection.leaves);
  const bytes = await chunksInFile(file, chunks.map(extentOf), { signal, isSample: true });
  const parts = { root, selection, rows: Number(group.num_rows), chunks: chunks.map(specOf), bytes };
  const kernel = new Kernel();
  const reader = await GroupReader.open(parts, kernel);
  try {
    return reader.assemble(await reader.read(count));
  } finally {
    reader.release();
    kernel.close();
  }
}

/** Reads the footer and the first rows, which are listed by row group. */
async function readStart(name: string, file: FileIdentity, signal: AbortSignal): Promise<[Footer, object[][]]> {
  try {
    const footer = await readFooter(file, signal);
    const samples: object[][] = [];
    let missing = SAMPLED_ROWS;
    for (const group of footer.groups) {
      samples.push(await firstRows(file, footer.root, group, missing, signal));
      missing -= samples.at(-1)!.length;
      if (missing === 0) break;
    }
    return [footer, samples];
  } catch (error) {
    throw damaged(name, 'Parquet', error);
  }
}

const elementsOf = ({ element, children }: SchemaTree): SchemaElement[] => [element, ...children.flatMap(elementsOf)];

function bytesFor(
  root: SchemaTree,
  group: RowGroup,
  mapping: Mapping,
  layout: string | undefined,
  fields: readonly string[],
): PartBytes {
  const paths = layout ? undefined : columnsFor(mapping, fields);
  const { leaves } = selectionOf(root, paths);
  const columns = new Set(leaves.map(({ lineage }) => lineage[1]!));
  const schema = [{ name: root.element.name, num_children: columns.size }, ...[...columns].flatMap(elementsOf)];
  const chunks = chunksOf(group, leaves);
  return {
    reader: {
      format: 'parquet',
      schema,
      paths,
      layout,
      rows: Number(group.num_rows),
      chunks: chunks.map(specOf),
      mapping,
    },
    extents: chunks.map(extentOf),
  };
}

function partsOf(
  { root, groups, metadata }: Footer,
  storedBytes: number,
  mapping: Mapping,
  layout: string | undefined,
  isOutside: DateTest | undefined,
): Part[] {
  return groups.map((group, index) => {
    const lines = Number(group.num_rows);
    return {
      weight: group.columns.reduce((total, chunk) => total + Number(chunk.meta_data!.total_uncompressed_size), lines),
      sourceBytes: (storedBytes * lines) / Number(metadata.num_rows),
      lines,
      select: ({ fields, dates }) =>
        dates && isOutside?.(index, dates) ? undefined : bytesFor(root, group, mapping, layout, fields),
    };
  });
}

export async function openParquet(content: Content, file: FileIdentity, given: ReadOptions): Promise<PostFile> {
  const [footer, samples] = await readStart(content.name, file, given.signal);
  const { metadata, root, groups } = footer;
  if (groups.length === 0) return emptyFile(content);
  const elements = root.children.map(({ element }) => element);
  const entry = metadata.key_value_metadata?.find(({ key }) => key === METADATA_KEY);
  const options = withOwnMetadata(
    given,
    entry?.value,
    elements.map(({ name }) => name),
  );
  const [found, posts] = layoutAndPosts(samples.flat(), options);
  const { sample, offers } = objectSample(posts);
  const layout = found?.layout.expand && found.layout.name;

  return postFileOf(
    {
      content,
      detected: [
        { what: 'format', value: `Parquet in ${counted(groups.length, 'row group')}`, why: 'its first bytes' },
      ],
      firstLine: 1,
      unit: 'row',
      sample: { ...sample, numbers: numberColumns(elements, metadata, sample), isOpen: sample.objects.size > 0 },
      layout: found,
      offers,
      records(mapping) {
        const isOutside = layout ? undefined : outsideDates(root, groups, samples, mapping);
        return partRecords(file, partsOf(footer, content.storedBytes, mapping, layout, isOutside));
      },
    },
    options,
  );
}
