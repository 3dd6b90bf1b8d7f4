import { bass } from './bass.ts';
import { bell } from './bell.ts';
import { chord } from './chord.ts';
import { crossfade } from './crossfade.ts';
import { drums } from './drums.ts';
import { echo } from './echo.ts';
import { grains } from './grains.ts';
import { harp } from './harp.ts';
import type { Instrument } from './instrument.ts';
import { loop } from './loop.ts';
import { melody } from './melody.ts';
import { piano } from './piano.ts';
import { sample } from './sample.ts';
import type { InstrumentName } from './schema.ts';
import { solo } from './solo.ts';
import { strings } from './strings.ts';

/** Every instrument, in the order in which the dashboard offers them. */
export const INSTRUMENTS: Record<InstrumentName, Instrument> = {
  drums,
  bass,
  piano,
  harp,
  strings,
  melody,
  chord,
  echo,
  solo,
  bell,
  crossfade,
  sample,
  loop,
  grains,
};
