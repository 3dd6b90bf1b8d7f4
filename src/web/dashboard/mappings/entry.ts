import type { MappingReport } from '../../../protocol/index.ts';
import type { LocatedMapping } from '../config/written.ts';

/** A mapping's config together with its live report. */
export interface Entry extends LocatedMapping {
  report: MappingReport;
  title: string;
}

const SILENT = { playing: false, mute: false, solo: false, freeze: false, instances: [] };

/**
 * Pairs mappings with their reports. A mapping that was just added gets an empty report until its first one arrives.
 */
export function entriesOf(located: LocatedMapping[], reports: MappingReport[]): Entry[] {
  const byId = new Map(reports.map((report) => [report.id, report]));
  return located.map((each) => {
    const id = each.path.join('/');
    const title = each.config.name ?? `Mapping ${Number(each.path.at(-1)) + 1}`;
    return { ...each, title, report: byId.get(id) ?? { id, ...SILENT } };
  });
}
