// Lets the mouse or the keyboard choose some periods of a chart.
import type { Plot } from '@observablehq/plot';
import type { TimeAxis } from '../../../charts/chart-data.ts';
import { setAttributes, svg } from '../../../charts/dom.ts';
import { sizeOf } from '../../../charts/frame.ts';
import { spansOf } from '../../../charts/spans.ts';
import { MARGINS } from '../../../charts/time-chart.ts';

export type Stretch = readonly [first: number, last: number];

export interface BrushHandlers {
  /** The period at which the keyboard starts. */
  readonly start: number;
  onPoint(stretch: Stretch | undefined): void;
  onChoose(stretch: Stretch): void;
}

const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageUp: -10,
  PageDown: 10,
  Home: Number.NEGATIVE_INFINITY,
  End: Number.POSITIVE_INFINITY,
};

export function addBrush(chart: SVGSVGElement, axis: TimeAxis, { start, onPoint, onChoose }: BrushHandlers): void {
  const scale = (chart as unknown as Plot).scale('x')!;
  const edges = spansOf(axis).map((span): [number, number] => [scale.apply(span.start), scale.apply(span.end)]);
  const band = svg('rect', { class: 'brush', height: sizeOf(chart).height - MARGINS.marginBottom, width: 0 });
  let stretch: Stretch | undefined;
  let [anchor, cursor, isDragging] = [start, start, false];

  const show = (shown: Stretch | undefined): void => {
    stretch = shown;
    const [left, right] = shown ? [edges[shown[0]]![0], edges[shown[1]]![1]] : [0, 0];
    setAttributes(band, { x: left, width: shown ? Math.max(right - left, 1) : 0 });
    onPoint(shown);
  };
  const moveTo = (period: number, isExtending: boolean): void => {
    cursor = Math.min(Math.max(period, 0), edges.length - 1);
    if (!isExtending) anchor = cursor;
    show([Math.min(anchor, cursor), Math.max(anchor, cursor)]);
  };
  const periodAt = ({ clientX }: PointerEvent): number =>
    edges.findLastIndex(([left]) => left <= clientX - chart.getBoundingClientRect().left);
  const drop = (): void => {
    isDragging = false;
    show(undefined);
  };

  chart.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    chart.setPointerCapture(event.pointerId);
    isDragging = true;
    moveTo(periodAt(event), false);
  });
  chart.addEventListener('pointermove', (event) => moveTo(periodAt(event), isDragging));
  chart.addEventListener('pointerup', () => {
    if (isDragging && stretch) onChoose(stretch);
    isDragging = false;
  });
  chart.addEventListener('focus', () => stretch ?? moveTo(cursor, false));
  for (const name of ['pointerleave', 'pointercancel', 'blur']) chart.addEventListener(name, drop);
  chart.addEventListener('keydown', (event) => {
    const step = event.altKey ? undefined : KEY_STEPS[event.key];
    if (step !== undefined) moveTo(cursor + step, event.shiftKey);
    else if (event.key === 'Enter' && stretch) onChoose(stretch);
    else if (event.key === 'Escape') drop();
    else return;
    event.preventDefault();
  });
  const label = 'Timeline. The arrow keys move, Shift extends, and Enter selects.';
  setAttributes(chart, { tabindex: 0, role: 'application', 'aria-label': label }).append(band);
}
