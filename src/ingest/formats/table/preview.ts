import type { DecoderSink } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import type { Header } from './header.ts';
import type { Preamble } from './preamble.ts';
import type { Triple } from './vectors.ts';

export type TableOptions = DecodeOptions & { name: string };

/** The header and first rows of a table, from which its layout is worked out. */
export interface TablePreview extends Header {
  triples: Triple[];
  /** The buffered rows that have at least one value. */
  rows: string[][];
  preamble: Preamble;
  /** The axes have Tutti's names (`ax`, `gx`), so all extra columns are kept as values. */
  hasTuttiColumns: boolean;
  /** The header is exactly the one that Tutti's recorder writes. */
  isTuttiRecording: boolean;
  options: TableOptions;
  sink: DecoderSink;
}
