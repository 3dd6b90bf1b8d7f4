import { excerpt } from '../../../base/problem.ts';
import type { DecoderSink } from '../format.ts';
import { groupBy } from '../observed-rows.ts';
import { chooseClock } from './clock.ts';
import type { Column } from './column.ts';
import { type Header, isNumber, MAX_COLUMNS, withUnitsRow } from './header.ts';
import type { Preamble } from './preamble.ts';
import type { TableOptions, TablePreview } from './preview.ts';
import { axesOf, RowReader } from './rows.ts';
import { addExtraColumns, findSensorColumn, sensorsIn } from './sensors.ts';
import { findTriples, type Triple } from './vectors.ts';
import { RECORDING_HEADER } from './writer.ts';

/** How many rows are buffered to work out the layout: for a file, a live port and a Tutti recording. */
const FIRST_ROWS = 2000;
const FIRST_LIVE_ROWS = 12;
const FIRST_RECORDED_ROWS = 100;
/** At most this many rows may lie between the header and a row of units. */
const UNITS_WITHIN = 1;
const RECORDING = RECORDING_HEADER.split(',');

export const NAME_THE_COLUMNS =
  'Name its columns, as in --columns time,ax,ay,az or "columns" in the config, with _ for one to leave out.';

/** The rows under one header. The first rows are buffered until they have shown the layout and the time unit. */
export class TableSection {
  rows: RowReader | undefined;
  /** None of its columns is acceleration or rotation. */
  hasNoMotion = false;
  private readonly isTuttiRecording: boolean;
  private held: { cells: string[]; number: number }[] | undefined = [];

  constructor(
    readonly header: Header,
    private readonly preamble: Preamble,
    private readonly sink: DecoderSink,
    private readonly options: TableOptions,
  ) {
    this.isTuttiRecording = RECORDING.every((key, i) => header.columns[i]?.key === key);
  }

  /** Takes one row. Returns the reason if it is already known that the row cannot be used. */
  take(cells: string[], number: number): string | undefined {
    const { held, header } = this;
    if (!held) return this.rows?.take(cells);
    const withUnits = held.length <= UNITS_WITHIN && withUnitsRow(header.columns, cells);
    if (withUnits) header.columns = withUnits;
    else if (held.push({ cells, number }) >= this.previewLength(cells)) this.end();
    return undefined;
  }

  get heldLines(): string[] {
    return this.held?.map(({ cells }) => cells.join(this.header.delimiter)) ?? [];
  }

  hasValues(): boolean {
    return !this.held || this.previewOf(this.held.map(({ cells }) => cells)).rows.length > 0;
  }

  /** Works out the layout, and passes on the buffered rows. */
  end(): void {
    const { held, sink } = this;
    if (!held) return;
    const preview = this.previewOf(held.map(({ cells }) => cells));
    if (preview.rows.length === 0) {
      for (const { number } of held) sink.skip(`line ${number} has no numbers where the header has axes`);
      this.held = [];
      return;
    }
    this.held = undefined;
    const problem = headerProblem(preview);
    if (problem) sink.refuse(problem);
    else this.rows = this.layOut(preview);
    for (const { cells, number } of held) {
      const problem = this.rows?.take(cells);
      if (problem) sink.skip(`line ${number} ${problem}`);
    }
  }

  private previewLength([first]: string[]): number {
    if (this.sink.arrival !== undefined) return FIRST_LIVE_ROWS;
    // A Tutti recording that starts with a fraction of a second is certain to be in seconds, so fewer rows are needed.
    return this.isTuttiRecording && /^0\.\d+$/.test(first) ? FIRST_RECORDED_ROWS : FIRST_ROWS;
  }

  private previewOf(all: string[][]): TablePreview {
    const { header, preamble, sink, options, isTuttiRecording } = this;
    const keys = header.columns.map(({ key }) => key);
    const found = findTriples(header.columns, options.name.length > 2 ? options.name : '');
    const maker = isTuttiRecording ? undefined : header.maker;
    const hasTuttiNames = ({ stem }: Triple): boolean => stem === 'a' || stem === 'g';
    const hasTuttiColumns = !maker && (options.columns !== undefined || found.some(hasTuttiNames));
    // If Tutti's own table has a `sensor` column, other vectors are extra values and not further sensors.
    const triples =
      hasTuttiColumns && keys.includes('sensor') && found.some(hasTuttiNames) ? found.filter(hasTuttiNames) : found;
    const hasValue = (cells: string[], column: Column): boolean =>
      /\d/.test(cells[column.index] ?? '') && isNumber(cells[column.index]);
    const valueColumns = isTuttiRecording ? [header.columns[0]] : [];
    valueColumns.push(...triples.flatMap(({ columns }) => columns.filter((column) => column !== undefined)));
    const rows = all.filter((cells) => valueColumns.some((column) => hasValue(cells, column)));
    return { ...header, maker, triples, rows, preamble, hasTuttiColumns, isTuttiRecording, options, sink };
  }

  private layOut(preview: TablePreview): RowReader | undefined {
    const { columns, triples, rows, maker, sink } = preview;
    const sensors = sensorsIn(preview);
    this.hasNoMotion = sensors.length === 0;
    if (this.hasNoMotion) {
      const { first } = triples.find(({ vector }) => !vector) ?? triples[0];
      sink.refuse(
        `nothing shows that ${excerpt(first.title)} is acceleration or rotation. Say which it is with --accel-unit, --accel-counts or --gyro-unit. ${NAME_THE_COLUMNS.replace('Name', 'Or name')}`,
      );
      return undefined;
    }
    const used = new Set<Column | undefined>(axesOf(sensors));
    const sensorColumn = findSensorColumn(preview, used);
    const each = groupBy(rows, (cells) => cells[sensorColumn.column?.index ?? -1]);
    const clock = chooseClock(
      preview,
      [...each.values()].reduce((a, b) => (b.length > a.length ? b : a)),
      sensors.map(({ accel, gyro }) => accel ?? gyro),
    );
    for (const column of [clock.column, sensorColumn.column, ...(clock.ownColumns ?? [])]) used.add(column);
    const rest = columns.filter((column) => column.key && !used.has(column));
    if (preview.hasTuttiColumns) addExtraColumns(sensors, rest, preview);
    const extras = new Set(sensors.flatMap((sensor) => sensor.extras.map(({ index }) => index)));
    sink.summarize({
      maker: maker?.name,
      time: clock.description,
      leftOut: rest.filter(({ index }) => !extras.has(index)).map(({ title }) => title),
      mayBeInverted: maker?.mayBeInverted,
    });
    return new RowReader({ sensors, clock, sensorColumn }, preview);
  }
}

function headerProblem({ columns, hasTuttiColumns, triples }: TablePreview): string | undefined {
  const width = columns.findLastIndex(({ title }) => title) + 1;
  if (width > MAX_COLUMNS)
    return `it has ${width} columns, and Tutti reads up to ${MAX_COLUMNS}. Remove those that you do not need.`;
  // Sensors that are side by side may repeat the same column names.
  const axes = new Set(triples.flatMap((triple) => triple.columns));
  const titles = columns.map(({ title }) => title.toLowerCase());
  const twice = columns.find(
    (column, i) => column.key && titles.indexOf(titles[i]) !== i && !axes.has(column) && !/^time/.test(column.key),
  );
  return hasTuttiColumns && twice
    ? `it names the column ${excerpt(twice.title)} twice. Remove or rename one.`
    : undefined;
}
