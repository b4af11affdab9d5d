import { unescape as unescaped } from 'node:querystring';
import { buffer } from 'node:stream/consumers';
import { SaxesParser } from 'saxes';
import { compareCodePoints } from '../../../common/code-points.ts';
import type { Bucket } from './bucket.ts';
import { Setback, unreadable } from './failures.ts';
import type { Call } from './request.ts';
import { withRetries } from './retry.ts';
import { send } from './send.ts';

export interface Listed {
  readonly key: string;
  readonly size: number;
  readonly etag: string | undefined;
}

/** The texts of an element's children, by their names. */
type Fields = Record<string, string | undefined>;

function parsePage(name: string, xml: string): { page: Fields; contents: Fields[] } {
  const notS3 = (): Error =>
    unreadable(name, 'the answer is not a list of objects. Check that AWS_ENDPOINT_URL names an S3 store.');
  if (!xml.includes('<ListBucketResult')) throw notS3();
  const parser = new SaxesParser();
  const top: Fields = {};
  const open = [top];
  const contents: Fields[] = [];
  let page = top;
  let text = '';
  parser.on('opentag', () => {
    open.push({});
    text = '';
  });
  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (more) => {
      text += more;
    });
  }
  parser.on('closetag', (tag) => {
    const fields = open.pop()!;
    open.at(-1)![tag.name] = text;
    if (tag.name === 'Contents') contents.push(fields);
    if (tag.name === 'ListBucketResult') page = fields;
  });
  try {
    parser.write(xml).close();
  } catch {
    throw new Setback('the list of objects was cut short or damaged');
  }
  if (!contents.every(({ Key, Size }) => Key !== undefined && /^\d+$/.test(Size ?? ''))) throw notS3();
  return { page, contents };
}

/** All the objects whose keys start with `prefix`, in order. Unless `isDeep`, those in further folders are left out. */
export async function listObjects(
  { name, signal }: Omit<Call, 'request'>,
  bucket: Bucket,
  prefix: string,
  isDeep: boolean,
): Promise<Listed[]> {
  const objects = new Map<string, Listed>();
  const tokens = new Set<string | undefined>();
  for (let token: string | undefined; !tokens.has(token); ) {
    tokens.add(token);
    // XML cannot hold every character that a key can, so the keys are asked for in escaped form.
    const query = {
      'continuation-token': token,
      delimiter: isDeep ? '' : '/',
      'encoding-type': 'url',
      'list-type': '2',
      prefix,
    };
    const { page, contents } = await bucket.inOwnRegion(() => {
      const call = { name, signal, request: bucket.request('', query) };
      return withRetries(call, async () => parsePage(name, String(await buffer((await send(call)).body()))));
    });
    for (const { Key, Size, ETag } of contents) {
      const key = page.EncodingType === 'url' ? unescaped(Key!.replaceAll('+', ' ')) : Key!;
      objects.set(key, { key, size: Number(Size), etag: ETag || undefined });
    }
    if (page.IsTruncated?.trim().toLowerCase() !== 'true') {
      return [...objects.values()].sort((a, b) => compareCodePoints(a.key, b.key));
    }
    token = page.NextContinuationToken || undefined;
  }
  throw unreadable(
    name,
    'the store gave a part of the list of objects, and no way to the rest. Name each file instead.',
  );
}
