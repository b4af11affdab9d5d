// The one description of a panel's work. The call that runs, the call that is shown and the command all come from it.
import { WhistlerError } from '../../common/errors.ts';
import { CALENDAR_PERIODS } from '../../time/periods.ts';
import { PAGE_ROWS, SAMPLE_POSTS } from '../limits.ts';
import type { FilePanel, Panel, Question, Selection, Tokens } from '../requests.ts';
import { type Call, call, Selected } from './calls.ts';
import { isSearch, type Narrowing, narrowingOf, samplingOf } from './conditions.ts';
import type { Setting } from './origin.ts';

type Options = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

export interface Analysis {
  readonly narrowings: readonly Narrowing[];
  /** What selects the other side of a comparison. */
  readonly against?: readonly Narrowing[];
  /** These follow the calls of the narrowings. */
  readonly calls: readonly Call[];
  readonly command: string;
  /** The command's own flags, by their names in camel case. */
  readonly options: Options;
}

type Work = Omit<Analysis, 'narrowings'>;

const NETWORK_NODES = 60;
const COPY_GROUPS = 20;
const RANKINGS = {
  hashtags: 'hashtagHistogram',
  mentions: 'mentionHistogram',
  authors: 'authorHistogram',
  domains: 'domainHistogram',
  urls: 'urlHistogram',
  emoji: 'emojiHistogram',
};

/** The command and the method take the same options. Those in `implied` the command has from its other flags. */
function work(command: string, method: string, options: Options = {}, implied = {}): Work {
  return { command, options, calls: [call(method, { ...options, ...implied })] };
}

/** Another table of the same query, which has a method and a flag of one name. */
function tableOf({ command, options, calls }: Work, name: string, own: Options = {}, implied = {}): Work {
  return {
    command,
    options: { ...options, [name]: true, ...own },
    calls: [...calls, call(name, { ...own, ...implied })],
  };
}

function groupsOf({ period, split }: { period?: string; split?: string }, { columns }: Setting): string {
  const isPeriod = CALENDAR_PERIODS.some((name) => name === split);
  const names = [
    period && (columns.includes(period) ? `period:${period}` : period),
    isPeriod ? `column:${split}` : split,
  ];
  if (period ?? split) return names.filter((name) => name !== undefined).join(',');
  throw new WhistlerError('INVALID_OPTION', 'Choose a period or a column.');
}

function wordOptions(of: Tokens | string, { languages }: Setting): Options {
  if (of !== 'words' && of !== 'phrases') return {};
  return { ...(of === 'phrases' && { n: 2 }), language: languages.length > 0 ? languages : undefined };
}

const counted = (of: Tokens): Exclude<Tokens, 'phrases'> => (of === 'phrases' ? 'words' : of);

function concordance(panel: Extract<Panel, { kind: 'concordance' }>, selection: Selection, setting: Setting): Work {
  const search = selection.findLast(isSearch);
  if (!search)
    throw new WhistlerError(
      'INVALID_OPTION',
      'Search for a word, hashtag, mention or pattern to see it in its context.',
    );
  const [sought] = narrowingOf(search, setting).calls[0]!.args;
  return work('concordance', 'concordance', { sort: panel.sort, k: panel.page * PAGE_ROWS }, sought as object);
}

function comparison({ of, k, against }: Extract<Panel, { kind: 'compare' }>, setting: Setting): Work {
  if (against?.length === 0) throw new WhistlerError('INVALID_OPTION', 'The pinned selection needs a condition.');
  const other = against?.map((condition) => narrowingOf(condition, setting));
  const side = other ? { against: new Selected(other.flatMap(({ calls }) => calls)) } : { among: new Selected([]) };
  const options = { of: counted(of), k, ...wordOptions(of, setting) };
  return { ...work('compare', 'compare', options, { ...setting.mergingOf(counted(of)), ...side }), against: other };
}

function workOf({ selection, panel }: Question<Panel | FilePanel>, setting: Setting): Work {
  const { seed, mergingOf } = setting;
  switch (panel.kind) {
    case 'count':
      return work('count', 'tweetCount');
    case 'volume':
      return work('timeline', 'groupByDate', { by: groupsOf(panel, setting) });
    case 'values':
      return work('timeline', 'groupByDate', { by: groupsOf({ split: panel.column }, setting) });
    case 'sentiment':
      return work('sentiment', 'sentimentByDate', { by: groupsOf(panel, setting) });
    case 'ranking': {
      const of = counted(panel.of);
      const options = { k: panel.k, ...wordOptions(panel.of, setting) };
      return of === 'words'
        ? work('ngrams', 'ngramHistogram', options, mergingOf(of))
        : work(of, RANKINGS[of], options, mergingOf(of));
    }
    case 'compare':
      return comparison(panel, setting);
    case 'posts':
      return work('posts', 'list', {
        sort: panel.sort,
        reverse: panel.reverse || undefined,
        k: panel.page * PAGE_ROWS,
      });
    case 'sample':
      return work('posts', 'list');
    case 'concordance':
      return concordance(panel, selection, setting);
    case 'edges':
    case 'nodes': {
      const { of } = panel;
      const network = work(
        'network',
        'network',
        { of, topNodes: NETWORK_NODES, ...wordOptions(of, setting) },
        mergingOf(of),
      );
      return panel.kind === 'edges' ? network : tableOf(network, 'nodes', {}, { seed });
    }
    case 'topics':
      return work('topics', 'topics', {}, { seed });
    case 'copies':
    case 'copy-evidence': {
      const wanted = selection.flatMap((condition) => (condition.kind === 'retweet' ? !condition.not : []));
      const onlyRetweets = setting.flags.includes('--only-retweets') || (wanted.length > 0 && !wanted.includes(false));
      const includeRetweets = (onlyRetweets && !setting.flags.includes('--no-retweets')) || undefined;
      const search = work('copies', 'copies', { k: COPY_GROUPS, includeRetweets });
      return panel.kind === 'copies' ? search : tableOf(search, 'evidence', { group: panel.group });
    }
    case 'coordination':
    case 'evidence': {
      const search = work('coordination', 'coordination', {
        same: panel.same,
        within: panel.within,
        significant: true,
      });
      return panel.kind === 'evidence'
        ? tableOf(search, 'evidence', { group: panel.group })
        : tableOf(search, 'groups');
    }
    case 'convert': {
      const output = `selection.${panel.format}`;
      return { command: 'convert', options: { output }, calls: [call('write', output)] };
    }
    case 'report':
      return { command: 'report', options: { output: 'report.html' }, calls: [] };
  }
}

export function analysisOf(question: Question<Panel | FilePanel>, setting: Setting): Analysis {
  const { selection, panel } = question;
  const narrowings = selection.map((condition) => narrowingOf(condition, setting));
  if (panel.kind === 'sample') narrowings.push(samplingOf(SAMPLE_POSTS, panel.seed));
  return { ...workOf(question, setting), narrowings };
}

export const selectingCalls = ({ narrowings }: Analysis): Call[] => narrowings.flatMap(({ calls }) => calls);
