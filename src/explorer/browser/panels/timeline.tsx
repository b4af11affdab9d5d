import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { LegendEntry } from '../../../charts/frame.ts';
import { colourOf } from '../../../charts/palette.ts';
import type { CalendarPeriod } from '../../../time/periods.ts';
import type { Table } from '../../answers.ts';
import { SPLIT_LINES } from '../../limits.ts';
import { groupingColumns, isLanguage, selectionLabel } from '../labels.ts';
import { Card, EmptyCard, type Source } from '../parts/card.tsx';
import { Chart, Swatch } from '../parts/chart.tsx';
import { menuOf } from '../parts/controls.tsx';
import { keyOf } from '../state/address.ts';
import { add, place, replace, setting } from '../state/place.ts';
import { corpus } from '../state/server.ts';
import { addBrush } from './brush.ts';
import { draggedDates, periodsFor, rangeOfBars, within } from './periods.ts';
import { busiestPeriod, describeStretch, drawLines, type Series, seriesOf } from './series.ts';

const HEIGHT = 164;
const FIGURE_SIZE = [760, 300] as const;
const SENTIMENT_SCALE = 'Scores run from 0 (negative) to 1 (positive), and are estimated by a model.';

const legendOf = ({ lines }: Series): LegendEntry[] =>
  lines.flatMap(({ name }, index) => (name === '' ? [] : { label: name, colour: colourOf(index) }));

function Lines({ tables, seriesOfTables }: { tables: Table[]; seriesOfTables(tables: Table[]): Series }): VNode {
  const series = useMemo(() => seriesOfTables(tables), [tables[0], tables[1]]);
  const pointed = useSignal('');
  useLayoutEffect(() => {
    pointed.value = '';
  }, [series]);
  const draw = (width: number): Node[] => {
    const chart = drawLines(series, width, HEIGHT);
    addBrush(chart, series.axis, {
      start: busiestPeriod(series),
      onPoint(stretch) {
        pointed.value = stretch ? describeStretch(series, stretch) : '';
      },
      onChoose: (stretch) =>
        replace('dates', {
          kind: 'dates',
          ...draggedDates(rangeOfBars(series.axis, ...stretch), place.value.selection),
        }),
    });
    return [chart];
  };
  const hint =
    series.measure === 'mean' ? SENTIMENT_SCALE : 'Drag over the chart, or press a bar, to select those dates.';
  const legend = legendOf(series);
  return (
    <>
      <p class="note readout" role="status">
        {pointed.value ? <b>{pointed.value}</b> : `${hint} Time zone: ${corpus().timeZone}.`}
      </p>
      <Chart of={[series]} draw={draw} />
      {legend.length > 0 && (
        <ul class="legend">
          {legend.map(({ label, colour }, index) => {
            const { condition } = series.lines[index]!;
            return (
              <li key={colour}>
                <Swatch colour={colour} />
                {condition ? (
                  <button type="button" class="link" onClick={() => add(condition)}>
                    <bdi>{label}</bdi>
                  </button>
                ) : (
                  <bdi>{label}</bdi>
                )}
              </li>
            );
          })}
          {tables[0]!.rows.length < tables[0]!.total && (
            <li class="note">The {SPLIT_LINES} values with the most posts</li>
          )}
        </ul>
      )}
    </>
  );
}

export function Timeline(): VNode {
  const { days } = corpus();
  if (!days)
    return (
      <EmptyCard
        name="volume"
        title="Posts over time"
        reason="No post has a date. If the files have dates, name their column with --date."
      />
    );
  const { selection, pinned } = place.value;
  const sides = pinned && keyOf(pinned) !== keyOf(selection) ? [selection, pinned] : [selection];

  const [kind, setKind] = setting('measure', ['volume', 'sentiment'] as const);
  const [suitable, ...periods] = periodsFor(sides.map((side) => within({ from: days[0], to: days[1] }, side)));
  const [chosen, periodMenu] = menuOf<CalendarPeriod | ''>('period', 'Period', [
    ['', `Auto: by ${suitable}`],
    ...periods.map((period) => [period, `By ${period}`] as const),
  ]);
  const [column, splitMenu] = menuOf('split', 'Split by a column', [
    ['', 'Not split'],
    ...groupingColumns().map(
      (name) => [name, `Split by ${name === corpus().languageColumn && isLanguage(name) ? 'language' : name}`] as const,
    ),
  ]);
  const period = chosen || suitable!;
  const split = sides.length === 1 && column !== '' ? column : undefined;
  const sources = sides.map(
    (side, index): Source => ({
      question: { selection: side, panel: { kind, period, split } },
      name: index === 0 ? undefined : 'Pinned',
    }),
  );
  const names = sides.length === 1 ? [''] : [selectionLabel(selection), `Pinned: ${selectionLabel(pinned!)}`];
  const seriesOfTables = (tables: Table[]): Series => seriesOf(tables, period, split, names);
  const heading = (
    <h3 class="switch">
      {(['volume', 'sentiment'] as const).map((each) => (
        <button key={each} type="button" aria-pressed={each === kind} onClick={() => setKind(each)}>
          {each === 'volume' ? 'Volume' : 'Sentiment'}
        </button>
      ))}
    </h3>
  );
  return (
    <div class="timeline">
      <Card
        name={kind}
        title={`${kind === 'volume' ? 'Posts' : 'Mean sentiment'} per ${period}`}
        heading={heading}
        controls={[periodMenu, sides.length === 1 && splitMenu]}
        sources={sources}
        empty={kind === 'volume' ? 'No selected post has a date.' : 'No selected post has both a date and a score.'}
        figure={(tables) => {
          const series = seriesOfTables(tables);
          const notes = [`Time zone: ${corpus().timeZone}.`, kind === 'sentiment' ? SENTIMENT_SCALE : ''];
          if (tables[0]!.rows.length < tables[0]!.total)
            notes.push(`Only the ${SPLIT_LINES} values with the most posts are drawn.`);
          return {
            legend: legendOf(series),
            note: notes.filter(Boolean).join(' '),
            draw: () => drawLines(series, ...FIGURE_SIZE),
          };
        }}
      >
        {(tables) => <Lines tables={tables} seriesOfTables={seriesOfTables} />}
      </Card>
    </div>
  );
}
