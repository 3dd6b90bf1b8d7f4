import { excerpt } from '../../../base/problem.ts';
import { AXES } from '../../sample.ts';
import type { DecoderSink } from '../format.ts';
import { groupBy } from '../observed-rows.ts';
import { clockOf } from './clock.ts';
import type { Column } from './column.ts';
import { type Header, isNumber, MAX_COLUMNS, withUnitsRow } from './header.ts';
import type { Survey, TableOptions } from './preview.ts';
import { axesOf, Rows } from './rows.ts';
import { addOwnExtras, namingColumn, sensorsIn } from './sensors.ts';
import type { Title } from './title.ts';
import { type Triple, triplesIn } from './vectors.ts';

/** Rows that are held back to learn the layout from: of a file, and of a port. */
const FIRST_ROWS = 2000;
const FIRST_LIVE_ROWS = 12;
const FIRST_RECORDED_ROWS = 100;
/** A row of units may have so many others between it and the header. */
const UNITS_WITHIN = 1;
const RECORDING = ['time', 'sensor', ...AXES];

export const NAME_THE_COLUMNS =
  'Name its columns, as in --columns time,ax,ay,az or "columns" in the config, with _ for one to leave out.';

/** The rows under one header. The first are held until they have shown what the header leaves open. */
export class Sheet {
  rows: Rows | undefined;
  /** None of its columns is movement. */
  isForeign = false;
  private readonly isKept: boolean;
  private held: { cells: string[]; number: number }[] | undefined = [];

  constructor(
    readonly header: Header,
    private readonly title: Title,
    private readonly sink: DecoderSink,
    private readonly options: TableOptions,
  ) {
    this.isKept = RECORDING.every((key, i) => header.columns[i]?.key === key);
  }

  /** Returns why the row cannot be used, if that is known by now. */
  take(cells: string[], number: number): string | undefined {
    const { held, header } = this;
    if (!held) return this.rows?.take(cells);
    const withUnits = held.length <= UNITS_WITHIN && withUnitsRow(header.columns, cells);
    if (withUnits) header.columns = withUnits;
    else if (held.push({ cells, number }) >= this.enough(cells)) this.end();
    return undefined;
  }

  get heldLines(): string[] {
    return this.held?.map(({ cells }) => cells.join(this.header.delimiter)) ?? [];
  }

  hasValues(): boolean {
    return !this.held || this.surveyOf(this.held.map(({ cells }) => cells)).rows.length > 0;
  }

  /** Passes on the rows that are held. */
  end(): void {
    const { held, sink } = this;
    if (!held) return;
    const survey = this.surveyOf(held.map(({ cells }) => cells));
    if (survey.rows.length === 0) {
      for (const { number } of held) sink.skip(`line ${number} has no numbers where the header has axes`);
      this.held = [];
      return;
    }
    this.held = undefined;
    const flaw = flawIn(survey);
    if (flaw) sink.refuse(flaw);
    else this.rows = this.layOut(survey);
    for (const { cells, number } of held) {
      const problem = this.rows?.take(cells);
      if (problem) sink.skip(`line ${number} ${problem}`);
    }
  }

  private enough([first]: string[]): number {
    if (this.sink.arrival !== undefined) return FIRST_LIVE_ROWS;
    // A recording whose times are in their first second leaves nothing open.
    return this.isKept && /^0\.\d+$/.test(first) ? FIRST_RECORDED_ROWS : FIRST_ROWS;
  }

  private surveyOf(all: string[][]): Survey {
    const { header, title, sink, options, isKept } = this;
    const keys = header.columns.map(({ key }) => key);
    const found = triplesIn(header.columns, options.name.length > 2 ? options.name : '');
    const maker = isKept ? undefined : header.maker;
    const isPlain = ({ stem }: Triple): boolean => stem === 'a' || stem === 'g';
    const isOwn = !maker && (options.columns !== undefined || found.some(isPlain));
    // Beside a column of sensors, other vectors in Tutti's own table are that sensor's own values.
    const triples = isOwn && keys.includes('sensor') && found.some(isPlain) ? found.filter(isPlain) : found;
    const hasValue = (cells: string[], column: Column): boolean =>
      /\d/.test(cells[column.index] ?? '') && isNumber(cells[column.index]);
    const evidence = isKept ? [header.columns[0]] : [];
    evidence.push(...triples.flatMap(({ columns }) => columns.filter((column) => column !== undefined)));
    const rows = all.filter((cells) => evidence.some((column) => hasValue(cells, column)));
    return { ...header, maker, triples, rows, title, isOwn, isKept, options, sink };
  }

  private layOut(survey: Survey): Rows | undefined {
    const { columns, triples, rows, maker, sink } = survey;
    const sensors = sensorsIn(survey);
    this.isForeign = sensors.length === 0;
    if (this.isForeign) {
      const { first } = triples.find(({ vector }) => !vector) ?? triples[0];
      sink.refuse(
        `nothing shows that ${excerpt(first.title)} is acceleration or rotation. Say which it is with --accel-unit, --accel-counts or --gyro-unit. ${NAME_THE_COLUMNS.replace('Name', 'Or name')}`,
      );
      return undefined;
    }
    const used = new Set<Column | undefined>(axesOf(sensors));
    const naming = namingColumn(survey, used);
    const each = groupBy(rows, (cells) => cells[naming.column?.index ?? -1]);
    const clock = clockOf(
      survey,
      [...each.values()].reduce((a, b) => (b.length > a.length ? b : a)),
    );
    used.add(clock.column).add(naming.column);
    const rest = columns.filter((column) => column.key && !used.has(column));
    if (survey.isOwn) addOwnExtras(sensors, rest, survey);
    const extras = new Set(sensors.flatMap((sensor) => sensor.extras.map(({ index }) => index)));
    sink.account({
      maker: maker?.name,
      time: clock.description,
      leftOut: rest.filter(({ index }) => !extras.has(index)).map(({ title }) => title),
      mayBeTurned: maker?.mayBeTurned,
    });
    return new Rows({ sensors, clock, naming }, survey);
  }
}

function flawIn({ columns, isOwn, triples }: Survey): string | undefined {
  const width = columns.findLastIndex(({ title }) => title) + 1;
  if (width > MAX_COLUMNS)
    return `it has ${width} columns, and Tutti reads up to ${MAX_COLUMNS}. Remove those that you do not need.`;
  // Whole sensors may repeat their names, side by side.
  const axes = new Set(triples.flatMap((triple) => triple.columns));
  const titles = columns.map(({ title }) => title.toLowerCase());
  const twice = columns.find(
    (column, i) => column.key && titles.indexOf(titles[i]) !== i && !axes.has(column) && !/^time/.test(column.key),
  );
  return isOwn && twice ? `it names the column ${excerpt(twice.title)} twice. Remove or rename one.` : undefined;
}
