// What a file's first records show about their platform, where no layout says it.
import type { Platform, PostPlatform } from '../../batch/platform.ts';
import { quoted } from '../../common/wording.ts';
import { parseDate } from './dates/parse-date.ts';
import { columnsOf, type Mapping } from './mapping.ts';
import { judgedValues, mostly, type Sample, valuesAt } from './sample.ts';

export interface Evidence {
  readonly platform: PostPlatform;
  readonly why: string;
}

/** These platforms put the time of a post in the high bits of its id: the id's units per millisecond, and its epoch. */
const ID_CLOCKS: readonly (readonly [Platform, number, number])[] = [
  ['x', 2 ** 22, 1_288_834_974_657],
  ['discord', 2 ** 22, 1_420_070_400_000],
  ['instagram', 2 ** 23, 1_314_220_021_721],
  ['mastodon', 2 ** 16, 0],
  ['tiktok', 2 ** 32 / 1000, 0],
];
/** A date may lack its time of day and its zone. */
const CLOCK_TOLERANCE = 2 * 86_400_000;
const JUDGED_IDS = 10;
/** X shortens every link. Posts elsewhere have such a link only if it was copied from there. */
const MIN_SHORT_LINK_SHARE = 0.1;

const PICTURE_COLUMN = /media|image|avatar|cover|thumb|pic|display|图片|头像/i;

/** Ids, and addresses of pictures, of a form that only one platform has, in a column whose name fits too. */
const ID_FORMS: readonly (readonly [Platform, name: RegExp, value: RegExp])[] = [
  ['bluesky', /id|uri|author|handle|user/i, /^(?:at:\/\/)?did:(?:plc|web):/],
  ['youtube', /id|comment|channel/i, /^(?:Ug[\w-]{15,}AaABA[\w.-]+|UC[\w-]{21}[AQgw])$/],
  ['youtube', /video.?id$/i, /^(?=.*[a-zA-Z])[\w-]{10}[AEIMQUYcgkosw048]$/],
  ['reddit', /id$|^name$/i, /^t[13]_[a-z\d]+$/],
  ['tiktok', /(?:video|aweme).?id$/i, /^[67]\d{18}$/],
  ['facebook', /(?:^|post.?|comment.?|status.?)id$/i, /^(?:\d{9,17}_\d{11,17}|pfbid0\w+|Y29tbWVudD[\w=]+)$/],
  ['instagram', PICTURE_COLUMN, /^https:\/\/(?:instagram\.[^/]+\.fbcdn\.net|[^/]+\.cdninstagram\.com)\//],
  ['tiktok', PICTURE_COLUMN, /^https:\/\/[^/]+\.tiktokcdn(?:-\w+)?\.com\//],
  ['youtube', /avatar|profile|photo/i, /^https:\/\/yt\d\.ggpht\.com\//],
  ['weibo', PICTURE_COLUMN, /^https?:\/\/\w+\.sinaimg\.cn\//],
];

/** Column names that only one platform's tools use, in lower case and without separators. */
const COLUMN_NAMES: readonly (readonly [Platform, RegExp])[] = [
  ['reddit', /^(?:subreddit(?:name|id)?|selftext|upvoteratio|createdutc|stickied)$/],
  ['instagram', /^(?:ownerusername|shortcode|takenat(?:timestamp)?)$/],
  ['tiktok', /diggcount$|^(?:awemeid|authormeta\w+|authoruniqueid)$/],
  ['youtube', /^(?:snippet)?(?:textdisplay|textoriginal|authordisplayname|authorchannel(?:id|url)|channeltitle)$/],
  ['telegram', /^(?:peerid\w*|fwdfrom\w*|replytomsgid)$/],
  ['discord', /^guild(?:id|name)$/],
  ['weibo', /微博|^(?:mblogid|attitudescount)$/],
];

/** Markup that only one platform writes. One text with it is enough. */
const MARKUP: readonly (readonly [Platform, RegExp])[] = [
  ['mastodon', /<a [^<>]*class="[^"]*\bmention\b/],
  ['youtube', /<a href="https?:\/\/www\.youtube\.com\/(?:watch\?v=[\w-]+&amp;t=|results\?search_query=%23)/],
  ['weibo', /<a [^<>]*href=["'](?:\/n\/|https:\/\/m\.weibo\.cn\/search)/],
  ['youtube', /^\u200b? ?@@[\w.-]{3}/],
  ['reddit', /&(?:amp;)?#x200B;/],
  ['discord', /<(?:@[!&]?|a?:\w+:)\d{17,19}>/],
];

/** YouTube makes up handles such as `@user-ab1cd2ef3g` and `@AnaLopez-k4x`. */
const YOUTUBE_DEFAULT_HANDLE = /-[a-z]{1,2}\d[a-z]{1,2}(?:\d[a-z]{2}\d[a-z])?$/;

export const sampledValues = (sample: Sample, mapping: Mapping, field: string): string[] =>
  valuesAt(sample, columnsOf(mapping, field));

/** Whether the signs pair up around Chinese topics. Tags with a space between them, as in `#a #b`, do not. */
function hasChineseTopics(text: string): boolean {
  const parts = text.split('#');
  const isTopic = (part: string): boolean => /[\u4e00-\u9fff]/.test(part) && part === part.trim();
  return parts.length % 2 === 1 && isTopic(parts[1]!);
}

function byIdTimes(sample: Sample, mapping: Mapping): Evidence | undefined {
  const first = (field: string): string[] => sampledValues(sample, mapping, field).slice(0, JUDGED_IDS);
  const ids = first('id').flatMap((id) => /^\D{0,3}(\d{15,19})(?:_\d+)?$/.exec(id)?.[1] ?? []);
  const dates = ids.length === 0 ? [] : first('date').map((date) => Number(parseDate(date, { timeZone: 'UTC' })));
  const [platform] =
    ID_CLOCKS.find(([, unit, epoch]) =>
      mostly(ids, (id) => dates.some((date) => Math.abs(Number(id) / unit + epoch - date) < CLOCK_TOLERANCE)),
    ) ?? [];
  return platform && { platform, why: "the ids hold the posts' times, as that platform's do" };
}

function byColumns(sample: Sample): Evidence | undefined {
  for (const [platform, name, form] of ID_FORMS) {
    const column = sample.paths.find(
      (path) => name.test(path) && mostly(judgedValues(sample, path), (id) => form.test(id)),
    );
    if (column !== undefined) return { platform, why: `the values of ${quoted(column)}` };
  }
  for (const [platform, name] of COLUMN_NAMES) {
    const column = sample.paths.find((path) => name.test(path.toLowerCase().replace(/[\s_./]/g, '')));
    if (column !== undefined) return { platform, why: `it has ${quoted(column)}` };
  }
  return undefined;
}

/** The platform that the ids or the names of the columns show. */
export function evidenceInColumns(sample: Sample, mapping: Mapping): Evidence | undefined {
  return byIdTimes(sample, mapping) ?? byColumns(sample);
}

/** The platform that the authors or the texts show. */
export function evidenceInPosts(sample: Sample, mapping: Mapping): Evidence | undefined {
  const texts = sampledValues(sample, mapping, 'text');
  const shortLinks = texts.filter((text) => text.includes('://t.co/'));
  if (shortLinks.length > MIN_SHORT_LINK_SHARE * texts.length) return { platform: 'x', why: 'its links to t.co' };
  const [marked] = MARKUP.find(([, pattern]) => texts.some((text) => pattern.test(text))) ?? [];
  if (marked) return { platform: marked, why: 'the markup in its texts' };
  const tagged = texts.filter((text) => text.includes('#'));
  if (tagged.length > 1 && mostly(tagged, hasChineseTopics)) {
    return { platform: 'weibo', why: 'its topics are written as #topic#' };
  }
  const authors = sampledValues(sample, mapping, 'author');
  if (mostly(authors, (name) => name.startsWith('@')) && authors.some((name) => YOUTUBE_DEFAULT_HANDLE.test(name))) {
    return { platform: 'youtube', why: "its authors' handles" };
  }
  if (mostly(authors, (name) => /^[^#]+#\d{4}$/.test(name))) return { platform: 'discord', why: "its authors' names" };
  const handles = authors.length > 0 ? authors : texts.flatMap((text) => text.match(/(?<!\S)@[\w.-]*\w/g) ?? []);
  const isBluesky = handles.filter((handle) => handle.endsWith('.bsky.social')).length * 2 > handles.length;
  return isBluesky ? { platform: 'bluesky', why: 'most handles end in .bsky.social' } : undefined;
}
