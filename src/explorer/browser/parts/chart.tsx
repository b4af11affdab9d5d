import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { LegendEntry } from '../../../charts/frame.ts';
import { harmless } from '../../../writers/harmless.ts';

interface ChartProps {
  /** The chart is drawn again when one of these, or its width, changes. */
  readonly of: readonly unknown[];
  draw(width: number): readonly Node[];
}

/** Holds one of the report's charts. */
export function Chart({ of, draw }: ChartProps): VNode {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = holder.current!;
    let [drawnWidth, frame] = [0, 0];
    const redraw = (): void => {
      if (element.clientWidth === 0 || element.clientWidth === drawnWidth) return;
      drawnWidth = element.clientWidth;
      element.replaceChildren(...draw(drawnWidth));
    };
    // Drawing changes the height, which an observer must not do while it is being called.
    const observer = new ResizeObserver(() => {
      frame = requestAnimationFrame(redraw);
    });
    redraw();
    observer.observe(element);
    return () => {
      observer.disconnect();
      cancelAnimationFrame(frame);
    };
  }, [...of]);
  return <div class="chart" ref={holder} />;
}

export function Swatch({ colour }: { colour: string }): VNode {
  return (
    <svg viewBox="-1 -1 2 2" aria-hidden="true">
      <circle r="1" fill={colour} />
    </svg>
  );
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): VNode {
  return (
    <ul class="legend">
      {entries.map(({ label, colour }) => (
        <li key={colour}>
          <Swatch colour={colour} />
          <bdi>{harmless(label)}</bdi>
        </li>
      ))}
    </ul>
  );
}
