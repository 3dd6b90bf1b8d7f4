import { expect, test } from 'vitest';
import { checksOf } from '../../src/web/dashboard/perform/checks.ts';

const phone = (dancer, more) => ({
  id: dancer,
  dancer,
  dancerPath: `/dancer/${dancer}`,
  online: true,
  charge: 0.8,
  battery: null,
  ...more,
});
const READY = {
  sources: [{ name: 'phones' }],
  sensors: [phone('Ana')],
  missing: [],
  cast: { roles: [{ name: 'Ana', path: '/dancer/Ana' }] },
  outputs: [{ name: 'synth', state: 'open' }],
  audio: { needed: true, playing: true, loading: false, volume: 1, problems: [] },
  muted: [],
  soloed: [],
  styles: [],
  config: { file: 'show.json', revision: 'a', savedRevision: 'a' },
};

const problemsOf = ({ storage, warnings = [], ...status }) =>
  checksOf({ ...READY, ...status }, { freeMegabytes: 9000, missingFiles: [], ...storage }, new Map(warnings))
    .filter(({ state }) => state === 'problem')
    .map(({ name, text }) => `${name}: ${text}`);

test.for([
  [{ missing: ['Ben', 'Cy'] }, 'Cast: Ben and Cy are missing.'],
  [{ missing: [...'ABCDEF'] }, 'Cast: A, B, C and 3 more are missing.'],
  [{ sensors: [], cast: { roles: [] } }, 'Cast: No dancer has joined.'],
  [{ dropped: true }, 'Cast: A recording is playing in place of the dancers.'],
  [{ simulated: true }, 'Cast: The dancers are simulated.'],
  [{ warnings: [['Ana', { who: 'Ana', what: 'losing samples' }]] }, 'Signal: Ana is losing samples.'],
  [{ sources: [{ name: 'wax', problem: 'It is unplugged.' }] }, 'Signal: wax: It is unplugged.'],
  [{ sensors: [phone('Ana', { charge: 0.12 })] }, 'Batteries: Low: Ana (12%).'],
  [{ outputs: [{ name: 'synth', state: 'waiting' }] }, 'Outputs: Not working: synth.'],
  [{ soloed: ['bass'] }, 'Outputs: A solo silences the rest: bass.'],
  [{ audio: { ...READY.audio, playing: false } }, 'Sound: No page is playing the sound.'],
  [{ audio: { ...READY.audio, volume: 0 } }, 'Sound: The volume is at zero.'],
  [{ audio: { ...READY.audio, problems: ['rain.wav is damaged.'] } }, 'Files: rain.wav is damaged.'],
  [{ storage: { missingFiles: ['rain.wav'] } }, 'Files: Missing: rain.wav.'],
  [{ styles: [{ name: 'sway', examples: [{ problem: 'Too short.' }] }] }, 'Files: An example of sway cannot be used.'],
  [{ storage: { freeMegabytes: 80 } }, 'Disk: Only 80 MB is free.'],
  [{ config: { ...READY.config, revision: 'b' } }, 'Saved: There are unsaved edits.'],
])('the checklist finds one problem in %j', ([change, problem]) => expect(problemsOf(change)).toEqual([problem]));

test("a battery that is not reported, and an audience's phones, leave the show ready", () => {
  const sensors = [phone('Ana', { charge: null }), phone('guest', { charge: 0.05 })];
  expect(problemsOf({ sensors, warnings: [['guest', { who: 'guest', what: 'slow' }]] })).toEqual([]);
});
