import type { Seconds } from '../../../base/units.ts';
import type { FeatureDescription, ServerMessage } from '../../../protocol/index.ts';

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
    if (!this.names.has(leaf)) this.names.set(leaf, []);
    return this.names.get(leaf) as string[];
  }

  add(message: ServerMessage): void {
    const eventLine = message.type === 'event' && this.lines.get(message.path);
    if (eventLine) eventLine.event = Number(message.value);
    if (message.type !== 'frame') return;
    const { times } = this;
    // Time goes back when Tutti has been restarted.
    const keepFrom =
      message.time < times[times.length - 1] ? -1 : times.findIndex((time) => time >= message.time - SPAN);
    const stale = keepFrom < 0 ? Infinity : keepFrom;
    times.splice(0, stale);
    times.push(message.time);
    for (const [path, line] of this.lines) {
      const value = line.kind === 'event' ? line.event : [message.values[path]].flat()[0];
      line.event = 0;
      line.row.splice(0, stale);
      line.row.push(typeof value === 'string' ? this.indexOfName(path, value) : (value ?? null));
    }
  }

  private indexOfName(path: string, name: string): number {
    const names = this.namesOf(path);
    return names.includes(name) ? names.indexOf(name) : names.push(name) - 1;
  }

  private gap(): Row {
    return this.times.map(() => null);
  }
}
