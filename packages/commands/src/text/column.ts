export interface Column<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => string | number;
  /** Columns are aligned right unless this is set. */
  readonly left?: boolean;
}
