import { button, type Child, html } from '../../../charts/dom.ts';
import { drawCharts } from './card.ts';

export interface Section {
  readonly id: string;
  /** The section's name in the navigation bar. */
  readonly name: string;
  readonly heading: string;
  readonly content: readonly Child[];
}

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly detail?: string;
}

export interface PageContent {
  /** The kind of page, which is shown above the title. */
  readonly kind: string;
  readonly title: string;
  readonly lead?: Child;
  readonly figures: readonly Figure[];
  readonly sections: readonly Section[];
}

/** Reads the data that `pageHtml` put into the page. */
export function pageData<Data>(): Data {
  return JSON.parse(document.getElementById('data')!.textContent!);
}

export function switchTheme(): void {
  const root = document.documentElement;
  const isDark = root.dataset.theme
    ? root.dataset.theme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  root.dataset.theme = isDark ? 'light' : 'dark';
}

const themeButton = (): HTMLElement =>
  button('◐', { class: 'theme', 'aria-label': 'Switch between light and dark', title: 'Light or dark' }, switchTheme);

function figureOf({ label, value, detail = '' }: Figure): HTMLElement {
  return html('div', {}, html('dt', {}, label), html('dd', {}, html('strong', {}, value), html('span', {}, detail)));
}

export function showPage({ kind, title, lead, figures, sections }: PageContent): void {
  const links = sections.map(({ id, name }) => html('a', { href: `#${id}` }, name));
  document.body.append(
    html('nav', { 'aria-label': 'Sections' }, html('div', {}, ...links, themeButton())),
    html(
      'main',
      {},
      html(
        'header',
        { class: 'masthead' },
        html('p', { class: 'kind' }, kind),
        html('h1', { dir: 'auto' }, title),
        lead !== undefined && html('p', { class: 'lead' }, lead),
        html('dl', { class: 'figures' }, ...figures.map(figureOf)),
      ),
      ...sections.map(({ id, heading, content }) => html('section', { id }, html('h2', {}, heading), ...content)),
    ),
  );
  drawCharts();
  // Drawing the charts may have added a scroll bar, which changes their width.
  drawCharts();
  addEventListener('resize', drawCharts);
  matchMedia('print').addEventListener('change', drawCharts);
}
