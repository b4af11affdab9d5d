import { inlineContext } from '../support/executors.ts';
import { all, scratchFolder } from '../support/files.ts';

/** A context and a folder, and ways to read content through them. Call it at the top level. */
export function reader() {
  const ctx = inlineContext();
  const files = scratchFolder();
  let count = 0;
  // The names have no extension, since none may be needed.
  const write = (content) => files.write(content, `posts-${++count}`);
  const load = (content, options) => ctx.load(write(content), options);
  const read = async (content, options) => outcomeOf(await load(content, options));
  const texts = async (content, options) => (await read(content, options)).texts;
  return { ctx, files, write, load, read, texts };
}

export async function outcomeOf(dataset) {
  const run = dataset.rows();
  const posts = await all(run);
  const { warnings } = run;
  return { posts, texts: posts.map(({ text }) => text), warnings, codes: warnings.map(({ code }) => code) };
}

export const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export const POSTS = [
  {
    id: '1500000000000000001',
    date: new Date('2022-03-01T03:15:09Z'),
    author: 'ana',
    text: 'Mañana hablamos del #Agua, y más',
  },
  {
    id: '1500000000000000002',
    date: new Date('2022-03-14T14:00:00Z'),
    author: 'luis',
    text: 'It’s a "great" day; really | truly',
  },
  {
    id: '1500000000000000003',
    date: new Date('2022-03-25T23:59:59Z'),
    author: 'marta',
    text: '¿Qué pasó\nen #México este año?',
  },
];

export const RECORDS = POSTS.map(({ id, date, author, text }) => ({
  id,
  created_at: date.toISOString(),
  user: author,
  text,
}));

export function table(delimiter = ',', newline = '\n', header = Object.keys(RECORDS[0])) {
  const cell = (value) => (/["\n,;|]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  const rows = [...(header ? [header] : []), ...RECORDS.map(Object.values)];
  return rows.map((row) => row.map(cell).join(delimiter) + newline).join('');
}
