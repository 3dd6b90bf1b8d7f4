import {
  BasicInstrument,
  BasicPreset,
  BasicSample,
  BasicSoundBank,
  type BasicZone,
  Modulator,
  SampleTypes,
} from 'spessasynth_core';
import type { Asset, PresetInfo, ZoneData } from './assets.ts';

/** `copyFrom` reads only the fields that the data has. */
const fill = (zone: BasicZone, data: ZoneData): void => zone.copyFrom(data as BasicZone);

/** Builds a playable preset. Its samples stay where they are in the asset's buffer. */
export function presetOf({ info, buffer }: Asset<PresetInfo>): BasicPreset {
  const samples = info.samples.map(
    ({ sampleRate, originalKey, pitchCorrection, loopStart, loopEnd, offset, length }) => {
      const type = SampleTypes.monoSample;
      const sample = new BasicSample('', sampleRate, originalKey, pitchCorrection, type, loopStart, loopEnd);
      sample.setAudioData(new Float32Array(buffer, offset * Float32Array.BYTES_PER_ELEMENT, length), sampleRate);
      return sample;
    },
  );
  const instruments = info.instruments.map(({ global, zones }) => {
    const instrument = new BasicInstrument();
    fill(instrument.globalZone, global);
    for (const zone of zones) fill(instrument.createZone(samples[zone.sample]), zone);
    return instrument;
  });
  const bank = new BasicSoundBank();
  bank.defaultModulators = info.defaultModulators.map((modulator) => Modulator.copyFrom(modulator));
  const preset = new BasicPreset(bank);
  fill(preset.globalZone, info.global);
  for (const zone of info.zones) fill(preset.createZone(instruments[zone.instrument]), zone);
  return preset;
}
