// Who shared what and when, for each meaning of `same`.

import { WhistlerError } from '../../common/errors.ts';
import { quoted } from '../../common/wording.ts';
import { constant } from '../../engine/build/compose.ts';
import { exchange, rowsOfTokens } from '../../engine/build/exchanges.ts';
import { fieldsOf, withStep } from '../../engine/plan/dataset-plan.ts';
import type { DatasetPlan, PlannedStep, RowsStage } from '../../engine/plan/stages.ts';
import { SHARES } from '../../operators/keyed/matches.ts';
import { SHARED_OBJECT, type SharedObjectStep } from '../../operators/steps/shared-objects.ts';
import { dateRange } from '../../transforms/date-range.ts';
import { POSITION, withPositions } from '../../transforms/positions.ts';
import { selectRetweets } from '../../transforms/retweets.ts';
import { similarPosts } from '../../transforms/similar-posts.ts';
import { columnNamed, hasColumn } from '../parts/columns.ts';
import { type Counted, countedTokens, TOKEN_KINDS } from '../parts/token-kinds.ts';

export const SHARED_THINGS = ['retweet', 'link', 'hashtag', 'text', 'similar-text', 'reply'] as const;

export type Shares = RowsStage<typeof SHARES.columns>;

export interface SharedThing {
  readonly same: string;
  readonly similarity?: number;
}

const IN_TEXT: Readonly<Record<string, Counted>> = {
  hashtag: TOKEN_KINDS.hashtags,
  link: countedTokens({ of: 'urls', stripTracking: true }),
};
const OBJECT_COLUMN: Counted = {
  name: 'shares',
  extractor: { kind: 'field', field: SHARED_OBJECT },
  reads: [SHARED_OBJECT],
};

const IDS_OF_CHATS = {
  code: 'IDS_OF_CHATS',
  message:
    'Each chat numbers its own messages, so replies to different messages can match. If the posts come from several chats, search one chat at a time.',
};

function withObjects(dataset: DatasetPlan, same: string): DatasetPlan {
  const add = (
    posts: DatasetPlan,
    step: SharedObjectStep,
    reading: Pick<PlannedStep, 'reads' | 'readsIfPresent' | 'warnings'>,
  ): DatasetPlan => withStep(posts, { name: `same ${same}`, step, adds: [SHARED_OBJECT], ...reading });
  const kind = 'shared-object';
  if (same === 'text') return add(selectRetweets(dataset, false), { kind, same }, { reads: ['text'] });
  if (same === 'retweet')
    return add(dataset, { kind, same }, { reads: ['text'], readsIfPresent: ['retweetOf', 'retweetOfId'] });
  if (same === 'reply' && !fieldsOf(dataset).includes('replyToId')) {
    const message =
      'The posts do not say which post each one replies to. Name the column of those ids with --same COLUMN, or match replies to the same account with --same replyTo.';
    throw new WhistlerError('UNKNOWN_COLUMN', message);
  }
  const field = same === 'reply' ? 'replyToId' : columnNamed(same, dataset);
  if (!hasColumn(dataset, field) && dataset.source.fields.length > 0) {
    const message = `--same takes ${SHARED_THINGS.join(', ')} or a column, not ${quoted(same)}. The columns are: ${fieldsOf(dataset).map(quoted).join(', ')}.`;
    throw new WhistlerError('UNKNOWN_COLUMN', message);
  }
  const warnings = field === 'replyToId' && dataset.source.idScope === 'chat' ? [IDS_OF_CHATS] : [];
  return add(dataset, { kind, same: 'column', field }, { reads: [field], warnings });
}

/** With `keepsPosts`, each share also carries its post's text. */
export function sharesOf(posts: DatasetPlan, { same, similarity }: SharedThing, keepsPosts: boolean): Shares {
  const dataset = withStep(dateRange(posts, undefined, undefined), {
    name: 'posts with an author',
    step: { kind: 'where', condition: { kind: 'has-author' } },
    reads: ['author'],
  });
  if (same === 'similar-text') {
    const copies = similarPosts(dataset, { similarity }, ['date', 'author', 'id', 'text']);
    return exchange(copies.members(), 'shareCopyGroups', constant({ keepsPosts }));
  }
  const inText = Object.hasOwn(IN_TEXT, same) ? IN_TEXT[same] : undefined;
  const sources = {
    time: 'date',
    account: { kind: 'handle', role: 'author', prefix: '' },
    post: POSITION,
    id: 'id',
    text: keepsPosts ? 'text' : null,
  } as const;
  const shared = withPositions(inText ? dataset : withObjects(dataset, same));
  return rowsOfTokens(shared, { ...(inText ?? OBJECT_COLUMN), name: 'shares' }, SHARES, sources, { optional: ['id'] });
}
