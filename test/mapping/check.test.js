import { expect, test } from 'vitest';
import { rig } from '../support/rig.js';

const from = '/dancer/ana/level';
const note = { output: 'synth', note: 60 };

test.for([
  [{ from, to: { output: 'synth', note: 'H4' } }, /to\.note: .*"C4"/],
  [{ from, to: { output: 'synth', note: 200 } }, /to\.note: expected at most 127/],
  [{ from, scale: 'dorian', to: note }, /scale: .*"D dorian"/],
  [{ from, in: 'automatic', to: note }, /in: .*"auto"/],
  [{ from, to: { ...note, cc: 1 } }, /to: expected one of "note"/],
  [{ from, to: { output: 'synth', cc: 74, bits: 14 } }, /only controllers 0 to 31/],
  [{ from, above: 1, to: { output: 'synth', cc: 74 } }, /above: "cc" follows its signal/],
  [{ from, to: { output: 'synth', clock: true } }, /beats a minute/],
  [{ from, to: { scene: 'finale' } }, /no scene "finale"/],
  [{ from, to: { note: 60 } }, /output: is missing/],
  [{ from: [from, from], to: note }, /Add "combine"/],
  [{ from: '/ensemble/limb', to: { output: 'synth', cc: 1 } }, /Add a "lookup"/],
  [{ from, when: { from: '/ensemble/synk' }, to: note }, /when\.from: .*"\/ensemble\/sync"/],
  [{ from, when: { from: '/ensemble/leader', above: 1 }, to: note }, /Use "is"/],
  [{ from: '/ensemble/level', to: { ...note, velocity: { from: '/dancer/*/level' } } }, /matches several/],
  [{ from, to: { ...note, velocity: { from: '{limb}', lookup: { a: 1 } } } }, /gives no \{limb\}/],
  [{ from, to: { ...note, velocity: { form: from } } }, /velocity\.form: unknown key. Did you mean "from"/],
])('%j is refused with a message that says how to fix it', ([mapping, message]) =>
  expect(() => rig([mapping])).toThrow(message),
);
