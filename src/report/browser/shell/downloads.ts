import { html, setAttributes } from '../../../charts/dom.ts';
import { type Caption, framed } from '../../../charts/frame.ts';
import { encodeCsv } from '../../../writers/csv.ts';
import { xmlSpelling } from '../../../writers/xml.ts';

export interface Rows {
  readonly columns: readonly string[];
  readonly rows: readonly object[];
}

/** Styles are copied into the SVG, because other programs do not have the page's style sheet or its variables. */
const PAINT = ['fill', 'fill-opacity', 'stroke', 'stroke-opacity', 'stroke-width', 'stroke-linejoin', 'paint-order'];
const TYPE = ['font-family', 'font-size', 'font-weight', 'text-anchor'];
const REVOKE_MILLISECONDS = 60_000;

export function save(name: string, type: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_MILLISECONDS);
}

export async function saveCsv(name: string, { columns, rows }: Rows): Promise<void> {
  // Without the byte order mark, Excel misreads accents and emoji.
  const parts = ['\ufeff'];
  for await (const part of encodeCsv({ columns, stretches: [rows] }, {})) parts.push(part as string);
  save(`${name}.csv`, 'text/csv', parts);
}

function inlineStyles(figure: SVGSVGElement): void {
  const elements = [figure, ...figure.querySelectorAll<SVGElement>('*')];
  const styles = elements.map((element) => {
    const style = getComputedStyle(element);
    const names = [...PAINT, 'opacity', 'display', 'overflow', ...(element.matches('text') ? TYPE : [])];
    return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name)]));
  });
  elements.forEach((element, index) => {
    for (const name of ['class', 'style', 'role', 'tabindex', 'aria-label']) element.removeAttribute(name);
    setAttributes(element, styles[index]!);
  });
}

export function saveSvg(name: string, chart: SVGSVGElement, caption: Caption): void {
  const figure = framed(chart.cloneNode(true) as SVGSVGElement, caption);
  // The browser computes styles only for elements that are in the document.
  document.body.append(figure);
  inlineStyles(figure);
  figure.remove();
  save(`${name}.svg`, 'image/svg+xml', [xmlSpelling(new XMLSerializer().serializeToString(figure))]);
}
