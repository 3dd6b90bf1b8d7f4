// Renders the thesis's piece with Tutti and with fluidsynth, from the same notes and the same font.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { finish, folder, inBench, MAIN, quantile, timed } from '../support/measure.js';
import { report } from '../support/report.js';

const [take, midi, wav] = ['piece.csv', 'piece.mid', 'piece.wav'].map((name) => join(folder, name));
const analyze = (...flags) => [MAIN, 'analyze', take, '--select', '/ensemble/level', ...flags];

/** The time that a command takes on the clock and on the processors, in seconds. */
function run(command, args) {
  let result;
  const ms = timed(() => {
    result = spawnSync('bash', ['-c', '"$@" > /dev/null 2>&1 && times', 'bash', command, ...args], {
      encoding: 'utf8',
    });
  });
  if (result.status !== 0) throw new Error(`${command} failed. Is it installed?`);
  const times = [...result.stdout.matchAll(/(\d+)m([\d.]+)s/g)].map(
    ([, minutes, seconds]) => 60 * minutes + Number(seconds),
  );
  return { clock: ms / 1000, processor: times.reduce((sum, time) => sum + time) };
}

export default async function audioRender() {
  await finish(MAIN, ['simulate'], take);
  run(process.execPath, analyze('--midi', midi));
  const rounds = Array.from({ length: 3 }, () => ({
    fluidsynth: run('fluidsynth', [
      '-ni',
      '-r',
      '48000',
      '-F',
      wav,
      inBench('../dist/soundfont/FluidR3Mono_GM.sf3'),
      midi,
    ]),
    notes: run(process.execPath, analyze('--midi', midi)),
    audio: run(process.execPath, analyze('--audio', wav)),
  }));
  const seconds = statSync(wav).size / 4 / 48_000;
  for (const kind of ['clock', 'processor']) {
    const [fluidsynth, notes, audio] = ['fluidsynth', 'notes', 'audio'].map((name) =>
      quantile(
        rounds.map((round) => round[name][kind]),
        0.5,
      ),
    );
    report(`render of ${Math.round(seconds)} s, by the ${kind}`, {
      'fluidsynth s': fluidsynth,
      'tutti s': audio,
      "share of fluidsynth's speed": fluidsynth / audio,
      'without the analysis': fluidsynth / (audio - notes),
    });
  }
}
