// What sequencers, synthesizers and cueing programs need of the messages.
import { decode } from 'node-osc';
import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../src/config/parse.ts';
import { Engine } from '../../src/engine/engine.ts';
import { inputSample } from '../../src/ingest/input.ts';
import { MidiConnection } from '../../src/mapping/outputs/midi-connection.ts';
import { OscMessage } from '../../src/mapping/outputs/osc-packer.ts';
import { Publisher } from '../../src/mapping/outputs/publisher.ts';
import { configOf } from '../support/movement.js';
import { rig } from '../support/rig.js';
import { recordingLog } from '../support/scratch.js';

const ANA = '/dancer/ana/level';
const [CLOCK, START, CONTINUE, STOP] = [0xf8, 0xfa, 0xfb, 0xfc];
const TYPE_NAMES = { f: 'float', i: 'integer', s: 'string' };

/** An OSC output that decodes its messages instead of sending them. */
class DecodingOutput extends Publisher {
  messages = [];
  prepare = (path, types) => new OscMessage(path, [types ?? []].flat());
  send() {}
  add(message, value) {
    const bytes = message.encodeValue(value);
    const { address, args } = decode(bytes);
    const [tags] = bytes.toString('latin1').match(/,\w*/);
    this.messages.push([address, ...args.map((arg, i) => `${TYPE_NAMES[tags[i + 1]]} ${arg.value}`)].join(', '));
  }
}

/** An engine whose mappings read inputs. `play` sets some, runs for a time, and returns the OSC messages. */
function oscShow(mappings) {
  const configWith = (list) => configOf({ outputs: { osc: { type: 'osc', port: 9 } }, mappings: list });
  const output = new DecodingOutput({ publish: [] });
  const outputs = new Map([['osc', output]]);
  const engine = new Engine(configWith(mappings), { tick: (time, values) => output.flush(time, values) }, outputs);
  let now = 0;
  return {
    mapper: engine.mapper,
    edit: (list) => engine.reconfigure(configWith(list), outputs),
    play(inputs, seconds = 0.1) {
      for (const [name, value] of Object.entries(inputs)) engine.push(inputSample(`/input/${name}`, now, value));
      now += seconds;
      engine.advance(now - 0.005);
      return output.messages.splice(0);
    },
  };
}

describe('OSC args', () => {
  const cue = (keys, args = []) => ({
    from: '/input/a',
    ...keys,
    to: { output: 'osc', address: '/cue/1/start', args },
  });

  test.for([
    [{ above: 0.5 }, [], '/cue/1/start'],
    [{}, [], '/cue/1/start'],
    [{ above: 0.5 }, [7, 'x'], '/cue/1/start, float 7, string x'],
  ])('with %j and %j, a message is sent once at each trigger', ([keys, args, message]) => {
    const { play } = oscShow([cue(keys, args)]);
    expect([0, 1, 0, 1].map((a) => play({ a }, 3))).toEqual([[], [message], [], [message]]);
  });

  test('an open gate does not give its cue again after a mute, a hold, a panic or an edit', () => {
    const { play, mapper, edit } = oscShow([cue({ above: 0.5 })]);
    expect(play({ a: 1 })).toHaveLength(1);
    const interruptions = [
      (on) => mapper.setSwitch('mute', on),
      (on) => mapper.cues.hold(on),
      () => mapper.panic(),
      // The new input changes the layout, and so the slot of every other input.
      (on) => edit(on ? [] : [{ ...cue({}), from: '/input/0' }, cue({ above: 0.6 })]),
    ];
    for (const interrupt of interruptions)
      for (const on of [true, false]) {
        interrupt(on);
        expect(play({}), String(interrupt)).toEqual([]);
      }
    expect([play({ a: 0 }), play({ a: 1 })]).toEqual([[], ['/cue/1/start']]);
  });

  test('a constant goes before the value, and nothing is sent until every argument is present', () => {
    const to = { output: 'osc', address: '/volume', args: [2, true, { from: '/input/b' }], type: ['int', 'float'] };
    const { play } = oscShow([{ from: '/input/a', to }]);
    expect([play({ b: 0.25 }, 2), play({ a: 0.5 }), play({ b: 1 }), play({ a: Number.NaN }, 2)]).toEqual([
      [],
      ['/volume, integer 2, float 0.5, float 0.25'],
      ['/volume, integer 2, float 0.5, float 1'],
      [],
    ]);
  });

  test('a gate with true among its args sends 1 and 0, and one last 0 when it is muted', () => {
    const to = { output: 'osc', address: '/mute', args: [2, true], type: 'int' };
    const { play, mapper } = oscShow([{ from: '/input/a', above: 0.5, to }]);
    expect(play({ a: 1 })).toEqual(['/mute, integer 2, integer 1']);
    mapper.setSwitch('mute', true);
    expect(play({}, 2)).toEqual(['/mute, integer 2, integer 0']);
  });

  test('without args, a gate still repeats its state once a second', () => {
    const { play } = oscShow([{ from: '/input/a', above: 0.5, to: { output: 'osc', address: '/gate' } }]);
    expect(play({ a: 0 }, 2.5)).toEqual(Array(3).fill('/gate, float 0'));
  });

  test.for([
    [{ from: ANA, to: { output: 'web', address: '/x', args: [] } }, /only OSC has arguments/],
    [{ from: [ANA, ANA], to: { output: 'osc', address: '/x', args: [1] } }, /Add true/],
    [{ from: ANA, to: { output: 'osc', address: '/x', args: [{ from: '/ensemble/levl' }] } }, /ensemble\/level/],
  ])('%j is refused', ([mapping, reason]) => {
    const outputs = { osc: { type: 'osc', port: 9 }, web: { type: 'ws' } };
    expect(() => parseConfig({ version: 1, outputs, mappings: [mapping] })).toThrow(reason);
  });
});

test.for([
  ['a scene change', (mapper, play) => [mapper.setScene('b'), play()]],
  ['a panic', (mapper) => mapper.panic()],
  ['a stop', (mapper) => mapper.release()],
  ['a hold', (mapper) => mapper.cues.hold(true)],
])('channel pressure returns to 0 at %s', ([, stop]) => {
  const { mapper, play, bytes } = rig([], {
    scenes: { a: [{ from: ANA, to: { output: 'synth', pressure: true } }], b: [] },
  });
  play({ [ANA]: 1 });
  stop(mapper, play);
  expect(bytes.filter(([status]) => status === 0xd0)).toEqual([
    [0xd0, 127],
    [0xd0, 0],
  ]);
});

describe('a MIDI clock', () => {
  const mappingOf = (clock, keys) => ({ from: '/ensemble/tempo', ...keys, to: { output: 'synth', clock } });
  function clockShow(clock) {
    const show = rig([mappingOf(clock)]);
    let frame = 0;
    const dance = (seconds, tempo = 120) => {
      for (const end = frame + 100 * seconds; frame < end; frame++)
        show.play({ '/ensemble/tempo': tempo, '/ensemble/phase': tempo && (frame % 50) / 50 });
    };
    const transport = () => show.bytes.flat().filter((byte) => byte > CLOCK);
    const pulses = () => show.bytes.filter(([status]) => status === CLOCK).length;
    return { ...show, dance, transport, pulses };
  }

  test('that is continuous keeps its last tempo when the dancers stop', () => {
    const { dance, transport, pulses } = clockShow('continuous');
    dance(1, null);
    expect(pulses()).toBe(0);
    dance(2);
    dance(5, null);
    expect([transport(), Math.abs(pulses() - 7 * 48) <= 1]).toEqual([[START], true]);
  });

  test.for([
    ['a panic', ({ mapper }) => mapper.panic()],
    ['a mute', ({ mapper }) => [mapper.setSwitch('mute', true), mapper.setSwitch('mute', false)]],
    ['a hold', ({ mapper }) => [mapper.cues.hold(true), mapper.cues.hold(false)]],
    ['an edit', ({ load }) => load({ mappings: [mappingOf('continuous', { riseMs: 1 })] })],
  ])("that is continuous resumes with Continue after %s, and its beats are still the dancers'", ([, interrupt]) => {
    const show = clockShow('continuous');
    show.dance(1.2);
    interrupt(show);
    show.dance(1.8);
    expect(show.transport()).toEqual([START, STOP, CONTINUE]);
    expect(Math.abs(((show.pulses() + 12) % 24) - 12)).toBeLessThanOrEqual(1);
  });

  test('that is continuous does not rewind the sequencer after a crash', () => {
    const { mapper, dance, transport } = clockShow('continuous');
    mapper.cues.resume(undefined, false);
    dance(1);
    expect(transport()).toEqual([CONTINUE]);
  });

  test('that is not continuous stops with the tempo, and starts from the beginning', () => {
    const { dance, transport } = clockShow(true);
    for (const tempo of [120, null, 120]) dance(1, tempo);
    expect(transport()).toEqual([START, STOP, START]);
  });

  test('sends the pulses that are waiting before its Stop, so that none is lost', async () => {
    const sent = [];
    const system = async () => ({ open: () => ({ send: ([status]) => sent.push(status), close() {} }) });
    const port = new MidiConnection('m', { port: 'x', virtual: true }, recordingLog(), () => 1, system);
    await port.open(() => {});
    port.send([CLOCK], 0.009);
    port.send([STOP]);
    port.close();
    expect(sent).toEqual([CLOCK, STOP]);
  });
});
