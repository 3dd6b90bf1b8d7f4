import type { FeatureInfo } from '../../catalogue.ts';

export const MUSIC_FEATURES = {
  tempo: { unit: 'bpm', range: [60, 180], kind: 'number', description: 'The tempo of the MIDI clock that comes in' },
  phase: { unit: '', range: [0, 1], kind: 'number', description: "How far through the music's beat it is" },
  position: { unit: 'beats', range: [0, 64], kind: 'number', description: 'Beats since the start of the song' },
  beat: { unit: '', range: [0, 1], kind: 'event', description: "The music's beat" },
} satisfies Record<string, FeatureInfo>;

export const AHEAD: FeatureInfo = {
  unit: 'ms',
  range: [-200, 200],
  kind: 'number',
  description: "How long before the music's beat the dancer moves; negative when late",
};
