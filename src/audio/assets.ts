// An asset is a decoded file or a SoundFont's preset: a small description and one block of audio data. The mixer plays
// that block as it is, so nothing is decoded on the audio thread.
import type { BasicZone, Modulator } from 'spessasynth_core';
import type { Hertz } from '../base/units.ts';

export interface SoundInfo {
  kind: 'sound';
  sampleRate: Hertz;
  channels: number;
  frames: number;
}

/** A decoded file. Its channels are interleaved. */
export interface Sound extends SoundInfo {
  data: Int16Array;
}

export type ZoneData = Pick<BasicZone, 'generators' | 'modulators' | 'keyRange' | 'velRange'>;

export interface SampleData {
  sampleRate: Hertz;
  originalKey: number;
  pitchCorrection: number;
  loopStart: number;
  loopEnd: number;
  /** Its place among the 32-bit floats of the asset's data. */
  offset: number;
  length: number;
}

/** One preset of a SoundFont with all that it needs. Zones refer to instruments and samples by index. */
export interface PresetInfo {
  kind: 'preset';
  defaultModulators: Modulator[];
  global: ZoneData;
  zones: (ZoneData & { instrument: number })[];
  instruments: { global: ZoneData; zones: (ZoneData & { sample: number })[] }[];
  samples: SampleData[];
}

export interface Asset<Info = SoundInfo | PresetInfo> {
  info: Info;
  /** Begins with the audio data. */
  buffer: ArrayBuffer;
}

export const soundOf = ({ info, buffer }: Asset<SoundInfo>): Sound => ({
  ...info,
  data: new Int16Array(buffer, 0, info.frames * info.channels),
});
