import type { DecoderSink } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import type { Header } from './header.ts';
import type { Title } from './title.ts';
import type { Triple } from './vectors.ts';

export type TableOptions = DecodeOptions & { name: string };

/** All that there is to go by, once the first rows have come. */
export interface Survey extends Header {
  triples: Triple[];
  /** Those of the first rows that have values. */
  rows: string[][];
  title: Title;
  /** It names its axes as Tutti does, so its further columns are values too. */
  isOwn: boolean;
  /** It has the very header that Tutti writes. */
  isKept: boolean;
  options: TableOptions;
  sink: DecoderSink;
}
