import type { EngineListener } from '../engine.ts';
import type { Feature, Layout } from '../features/layout.ts';
import { quoteCell } from '../ingest/text/cells.ts';
import type { Seconds } from '../units.ts';

/** Collects frames as CSV. The columns are fixed, and a sensor that has not joined yet leaves its cells empty. */
export class FeatureTable implements EngineListener {
  private text: string;
  private current: { layout: Layout; columns: (Feature | undefined)[] } | undefined;

  constructor(private readonly paths: string[]) {
    this.text = `${['time', ...paths].join(',')}\n`;
  }

  layout(layout: Layout): void {
    this.current = { layout, columns: this.paths.map((path) => layout.find(path)) };
  }

  frame(time: Seconds, values: Float64Array): void {
    if (!this.current) return;
    const { layout, columns } = this.current;
    let row = String(Math.round(time * 1e6) / 1e6);
    for (const feature of columns) {
      const value = feature ? layout.show(feature, values[feature.slot]) : null;
      row += `,${typeof value === 'number' ? Number(value.toPrecision(6)) : quoteCell(value ?? '')}`;
    }
    this.text += `${row}\n`;
  }

  /** What has been collected since the last call. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }
}
