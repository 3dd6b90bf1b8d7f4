import type { Seconds } from '../../../base/units.ts';
import type { FeatureDescription, FeatureEvent, FeatureValue, Frame, History } from '../../../client/index.ts';

export const SPAN: Seconds = 20;

type Row = (number | null)[];

/**
 * Stores the recent values of some features for plotting. An event is stored as a spike, and a name as its index in
 * `namesOf`.
 */
export class Traces {
  private readonly times: number[] = [];
  private lines = new Map<string, { kind: string; row: Row; event: number }>();
  private readonly names = new Map<string, string[]>();

  /** Sets the features to store. One that was already stored keeps its history. */
  follow(features: Pick<FeatureDescription, 'path' | 'kind'>[]): void {
    this.lines = new Map(
      features.map(({ path, kind }) => [path, this.lines.get(path) ?? { kind, row: this.gap(), event: 0 }]),
    );
  }

  /** Returns the data in uPlot's format. */
  dataOf(paths: string[]): [number[], ...Row[]] {
    return [this.times, ...paths.map((path) => this.lines.get(path)?.row ?? this.gap())];
  }

  /** Returns the names seen so far. Features of one kind, such as each dancer's style, share one list. */
  namesOf(path: string): string[] {
    const leaf = path.slice(path.lastIndexOf('/'));
    const names = this.names.get(leaf) ?? [];
    this.names.set(leaf, names);
    return names;
  }

  addEvent({ path, value }: FeatureEvent): void {
    const line = this.lines.get(path);
    if (line) line.event = Number(value);
  }

  /** Replaces what is stored by the server's history. A feature that the server does not keep retains its own values. */
  addPast({ times, values }: History): void {
    const indexes = times.map((time) => this.times.findLastIndex((own) => own <= time));
    for (const [path, line] of this.lines) {
      const [own, absent] = [line.row, line.kind === 'event' ? 0 : null];
      line.row =
        values[path]?.map((value) => this.plotted(path, value ?? absent)) ?? indexes.map((i) => own[i] ?? null);
    }
    this.times.splice(0, Infinity, ...times);
  }

  addFrame(frame: Frame): void {
    const { times } = this;
    // Time goes back when Tutti has been restarted.
    const keepFrom = frame.time < times[times.length - 1] ? -1 : times.findIndex((time) => time >= frame.time - SPAN);
    const stale = keepFrom < 0 ? Infinity : keepFrom;
    times.splice(0, stale);
    times.push(frame.time);
    for (const [path, line] of this.lines) {
      const value = line.kind === 'event' ? line.event : frame.values[path];
      line.event = 0;
      line.row.splice(0, stale);
      line.row.push(this.plotted(path, value));
    }
  }

  private plotted(path: string, value: FeatureValue | undefined): number | null {
    const [first = null] = [value].flat();
    if (typeof first !== 'string') return first;
    const names = this.namesOf(path);
    return names.includes(first) ? names.indexOf(first) : names.push(first) - 1;
  }

  private gap(): Row {
    return this.times.map(() => null);
  }
}
