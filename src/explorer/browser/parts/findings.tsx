// What the lists of copied texts and of coordinated accounts share.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../../common/wording.ts';
import type { Row, Table } from '../../answers.ts';
import { daysLabel } from '../labels.ts';

interface GroupProps {
  readonly row: Row;
  readonly size: string;
  /** It follows the group's days. */
  readonly note?: ComponentChildren;
  /** A button that selects posts by the group. */
  readonly action: ComponentChildren;
  readonly quote: string;
  /** It is rendered, and so fetched, only while it is open. */
  readonly evidence: VNode;
}

export function Group({ row, size, note, action, quote, evidence }: GroupProps): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      <p>
        <b>
          Group {String(row.group)}: {size}
        </b>{' '}
        <span class="note">
          {daysLabel(row.first, row.last)}
          {note}
        </span>
        {action}
        <button type="button" class="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Evidence
        </button>
      </p>
      <q dir="auto">{quote}</q>
      {isOpen && evidence}
    </li>
  );
}

/** Says so if the page has only the first rows of a table. */
export function Cut({ table: { rows, total }, noun }: { table: Table; noun: string }): VNode | null {
  return rows.length === total ? null : (
    <p class="note">
      These are the first {rows.length} of {counted(total, noun)}. The CSV has all.
    </p>
  );
}
