import { BasicSoundBank, Generator, GeneratorTypes } from 'spessasynth_core';
import type { Asset, PresetInfo, SoundInfo, ZoneData } from './assets.ts';
import { BLOCK, BUILT_IN_FONT, presetKey, SAMPLE_RATE, soundKey } from './commands.ts';
import { Mixer } from './mixer.ts';

const FRAMES = 4800;
const BLOCKS = 900;

const wave = (_: unknown, i: number): number => 0.5 * Math.sin(i / 10);
const ANY = { min: -1, max: 127 };
const zone = (...generators: Generator[]): ZoneData => ({ generators, modulators: [], keyRange: ANY, velRange: ANY });

function preset(): Asset<PresetInfo> {
  const filteredLoop = zone(
    new Generator(GeneratorTypes.sampleModes, 1),
    new Generator(GeneratorTypes.initialFilterFc, 9000),
  );
  const sample = { sampleRate: 44_100, originalKey: 60, pitchCorrection: 0, loopStart: 100, loopEnd: FRAMES - 100 };
  const info: PresetInfo = {
    kind: 'preset',
    defaultModulators: new BasicSoundBank().defaultModulators,
    global: zone(),
    zones: [{ ...zone(), instrument: 0 }],
    instruments: [{ global: zone(), zones: [filteredLoop, zone()].map((each) => ({ ...each, sample: 0 })) }],
    samples: [{ ...sample, offset: 0, length: FRAMES }],
  };
  return { info, buffer: Float32Array.from({ length: FRAMES }, wave).buffer };
}

const sound = (channels: number): Asset<SoundInfo> => ({
  info: { kind: 'sound', sampleRate: 44_100, channels, frames: FRAMES },
  buffer: Int16Array.from({ length: FRAMES * channels }, (_, i) => 32_767 * wave(_, i)).buffer,
});

/**
 * Plays a little of everything on a mixer that is then thrown away. JavaScript runs many times slower until it has been
 * compiled, so without this the first notes of a show would miss their blocks.
 */
export function warmUp(): void {
  const mixer = new Mixer((key) => mixer.load(key, preset()));
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  const output = '';
  const playback = { gain: 0.5, pitch: 0.5, pan: 0.1, cutoff: 2000.5, position: 0.5 };
  mixer.load(presetKey(BUILT_IN_FONT, 0, 0), preset());
  for (const channels of [1, 2])
    for (const isLoop of [true, false]) mixer.load(soundKey(`${channels}`, isLoop), sound(channels));
  for (let block = 0; block < BLOCKS; block++) {
    const file = `${1 + (block % 2)}`;
    if (block % 20 === 0) mixer.apply({ type: 'clock', time: (block * BLOCK) / SAMPLE_RATE, speed: 1 });
    mixer.apply({ type: 'midi', output, bytes: [0x90, 40 + (block % 40), 100] });
    mixer.apply({ type: 'midi', output, bytes: [0x80, 40 + ((block + 37) % 40), 0] });
    mixer.apply({ type: 'midi', output, bytes: [0xb0, 11, 64 + (block % 64)] });
    if (block % 101 === 0) {
      mixer.apply({ type: 'stop', id: 1 });
      mixer.apply({ type: 'sample', id: 2, output, file, level: 1, ...playback });
      for (const kind of ['loop', 'grains'] as const)
        mixer.apply({ type: 'start', kind, id: 1, output, file, since: 0, ...playback });
    }
    if (block % 4 === 0) mixer.apply({ type: 'set', id: 1, ...playback, gain: 0.1 + (block % 9) / 10 });
    mixer.render(left, right, BLOCK);
  }
}
