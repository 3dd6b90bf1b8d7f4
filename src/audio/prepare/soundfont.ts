import {
  type BasicPreset,
  type BasicSample,
  BasicSoundBank,
  type BasicZone,
  GeneratorTypes,
  Modulator,
  ModulatorControllerSources,
  ModulatorSource,
  SoundBankLoader,
  SpessaLog,
} from 'spessasynth_core';
import { UserError } from '../../base/problem.ts';
import { clamp } from '../../base/units.ts';
import type { Asset, PresetInfo, ZoneData } from '../assets.ts';
import { BLOCK, DRUM_BANK, SAMPLE_RATE } from '../commands.ts';
import { loudnessOf } from '../loudness.ts';
import { presetOf } from '../preset.ts';
import { createProcessor } from '../synth.ts';

/** Every preset is scaled so that a note at velocity 100 and the default channel volume peaks at this loudness, in LUFS. */
const NOTE_LOUDNESS = -21;
const TEST_VELOCITY = 100;
const TEST_FRAMES = 0.8 * SAMPLE_RATE;
/** A preset is turned up or down by at most this many dB, so that one which is meant to be faint stays so. */
const MAX_TRIM = 18;
const [BASS_DRUM, SNARE, LOW_TOM] = [36, 38, 45];
/** The pan, in tenths of a percent, that is added at the top of the keyboard and taken away at the bottom. */
const KEYBOARD_SPREAD = 350;

const isBass = (program: number): boolean => program >> 3 === 4;

const dataOf = ({ generators, modulators, keyRange, velRange }: BasicZone): ZoneData => ({
  generators,
  modulators,
  keyRange,
  velRange,
});

/** Puts low notes to the left and high notes to the right, which gives width to a font of mono samples. */
function keyboardSpread(): Modulator {
  const key = Object.assign(new ModulatorSource(), { index: ModulatorControllerSources.noteOnKeyNum, isBipolar: true });
  return new Modulator(key, new ModulatorSource(), GeneratorTypes.pan, KEYBOARD_SPREAD);
}

/** Decodes a preset's samples, and describes the rest of it as plain data. */
function extract(preset: BasicPreset, extraModulators: Modulator[]): Asset<PresetInfo> {
  const instruments = [...new Set(preset.zones.map(({ instrument }) => instrument))];
  const samples = [...new Set(instruments.flatMap(({ zones }) => zones.map(({ sample }) => sample)))];
  const data = new Float32Array(samples.reduce((sum, sample) => sum + sample.getAudioData().length, 0));
  let end = 0;
  const append = (sample: BasicSample): PresetInfo['samples'][number] => {
    const { sampleRate, originalKey, pitchCorrection, loopStart, loopEnd } = sample;
    const audio = sample.getAudioData();
    const [offset, length] = [end, audio.length];
    data.set(audio, offset);
    end += length;
    // This drops the font's decoded copy, which is not needed again.
    if (sample.isCompressed) sample.setCompressedData(sample.getRawData(true));
    return { sampleRate, originalKey, pitchCorrection, loopStart, loopEnd, offset, length };
  };
  const info: PresetInfo = {
    kind: 'preset',
    defaultModulators: [...preset.parentSoundBank.defaultModulators, ...extraModulators],
    global: dataOf(preset.globalZone),
    zones: preset.zones.map((zone) => ({ ...dataOf(zone), instrument: instruments.indexOf(zone.instrument) })),
    instruments: instruments.map(({ globalZone, zones }) => ({
      global: dataOf(globalZone),
      zones: zones.map((zone) => ({ ...dataOf(zone), sample: samples.indexOf(zone.sample) })),
    })),
    samples: samples.map(append),
  };
  return { info, buffer: data.buffer };
}

/** The highest loudness, over 200 ms, of each of some notes. Notes that the preset does not have are left out. */
function loudnessOfNotes(preset: BasicPreset, notes: number[]): number[] {
  const processor = createProcessor();
  processor.midiChannels[0].preset = preset;
  return notes
    .map((note) => {
      const [left, right] = [new Float32Array(TEST_FRAMES), new Float32Array(TEST_FRAMES)];
      processor.noteOn(0, note, TEST_VELOCITY);
      for (let at = 0; at < TEST_FRAMES; at += BLOCK) processor.process(left, right, at, BLOCK);
      processor.stopAllChannels(true);
      return Math.max(...loudnessOf([left, right], 0.2));
    })
    .filter((loudness) => loudness > -70);
}

/** A SoundFont, from which presets are made ready for the mixer one at a time. */
export class SoundFont {
  private constructor(private readonly bank: BasicSoundBank) {}

  /** Throws a `UserError` that says what is wrong with the file, without naming it. */
  static async parse(bytes: ArrayBuffer): Promise<SoundFont> {
    await BasicSoundBank.isSF3DecoderReady;
    SpessaLog.setLogLevel(false, false, false);
    if (!/^RIFF.{4}sfbk/s.test(String.fromCharCode(...new Uint8Array(bytes).subarray(0, 12))))
      throw new UserError('is not a SoundFont. Choose an SF2 or SF3 file.');
    try {
      const bank = SoundBankLoader.fromArrayBuffer(bytes);
      if (bank.presets.length > 0) return new SoundFont(bank);
    } catch {
      // The library's message names a chunk, which is of no use to a musician.
    }
    throw new UserError('is a damaged SoundFont, or has no sounds. Copy or download it again.');
  }

  /**
   * Decodes a preset and balances its level. If the font lacks it, the nearest one is taken.
   * @param program Counted from 0.
   */
  preset(bank: number, program: number): Asset<PresetInfo> {
    const isDrums = bank === DRUM_BANK;
    const patch = { bankMSB: isDrums ? 0 : bank, bankLSB: 0, program, isGMGSDrum: isDrums };
    const asset = extract(this.bank.getPreset(patch, 'gs'), isDrums || isBass(program) ? [] : [keyboardSpread()]);
    const notes = isDrums ? [BASS_DRUM, SNARE, LOW_TOM] : isBass(program) ? [33, 40, 47] : [53, 62, 71];
    const levels = loudnessOfNotes(presetOf(asset), notes);
    const mean = levels.reduce((sum, level) => sum + level, 0) / levels.length;
    const gain = 10 ** (clamp(NOTE_LOUDNESS - mean || 0, -MAX_TRIM, MAX_TRIM) / 20);
    const data = new Float32Array(asset.buffer);
    for (let i = 0; i < data.length; i++) data[i] *= gain;
    return asset;
  }
}
