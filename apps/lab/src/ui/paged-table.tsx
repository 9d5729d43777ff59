import { useSignal } from '@preact/signals';
import type { Column } from '@selora/commands';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Button } from './button.js';

/** Few enough to lay out between two frames of the screen. */
const PAGE_ROWS = 100;

export interface TableColumn<Row> extends Omit<Column<Row>, 'cell'> {
  readonly cell: (row: Row, index: number) => ComponentChildren;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly TableColumn<Row>[];
  readonly rows: readonly Row[];
  /** The index of a row, which is brought into view. */
  readonly selected?: number;
  readonly onSelect?: (index: number) => void;
}

export function PagedTable<Row>({ label, columns, rows, selected, onSelect }: TableProps<Row>) {
  const wanted = useSignal(0);
  const scroller = useRef<HTMLElement>(null);
  const lastPage = Math.max(0, Math.ceil(rows.length / PAGE_ROWS) - 1);
  const page = Math.min(wanted.value, lastPage);
  const first = page * PAGE_ROWS;
  const shown = rows.slice(first, first + PAGE_ROWS);
  useEffect(() => {
    if (selected !== undefined) wanted.value = Math.floor(selected / PAGE_ROWS);
  }, [selected]);
  useEffect(() => {
    const box = scroller.current;
    const row = box?.querySelector<HTMLElement>('[aria-current=true]');
    if (!box || !row) return;
    // Only the table scrolls: `scrollIntoView` would move the page away from the picture too.
    const [top, bottom] = [row.offsetTop - row.offsetHeight, row.offsetTop + row.offsetHeight];
    box.scrollTop = Math.min(top, Math.max(box.scrollTop, bottom - box.clientHeight));
  }, [selected, page]);
  const turnTo = (next: number): void => {
    wanted.value = next;
    scroller.current?.scrollTo({ top: 0 });
  };
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section class="table" ref={scroller} aria-label={label} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map(({ heading, left }) => (
                <th key={heading} scope="col" class={left ? 'left' : undefined}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody class={onSelect && 'selectable'}>
            {shown.map((row, i) => (
              <tr
                key={first + i}
                aria-current={first + i === selected || undefined}
                onClick={onSelect && (() => onSelect(first + i))}
              >
                {columns.map(({ heading, left, cell }) => (
                  <td key={heading} class={left ? 'left' : undefined}>
                    {cell(row, first + i)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {lastPage > 0 && (
        <div class="pager">
          <span>
            {first + 1} to {first + shown.length} of {rows.length}
          </span>
          <Button
            icon="previous"
            label="Earlier rows"
            isDisabled={page === 0}
            onClick={() => turnTo(page - 1)}
          />
          <Button
            icon="next"
            label="Later rows"
            isDisabled={page === lastPage}
            onClick={() => turnTo(page + 1)}
          />
        </div>
      )}
    </>
  );
}
