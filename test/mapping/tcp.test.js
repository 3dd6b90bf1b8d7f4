import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { readOsc } from '../../src/ingest/formats/osc/packet.ts';
import { OscSource } from '../../src/ingest/sources/network/osc-source.ts';
import { framed, OscStream } from '../../src/ingest/sources/network/osc-stream.ts';
import { OscOutput } from '../../src/mapping/outputs/osc.ts';
import { outputSchema } from '../../src/mapping/outputs/schema.ts';
import { hosted } from '../support/host.js';
import { needProgram } from '../support/needs.js';
import { oscMessage } from '../support/osc.js';
import { freeTcpPort, launch, until } from '../support/processes.js';
import { layoutOf } from '../support/rig.js';
import { recordingLog } from '../support/scratch.js';

function sending(keys) {
  const log = recordingLog();
  const output = new OscOutput('desk', outputSchema.parse({ type: 'osc', transport: 'tcp', ...keys }), log, () => 0);
  const layout = layoutOf(Array.from({ length: 20 }, (_, i) => `d${i}.leftArm`));
  const values = new Float64Array(layout.features.length);
  onTestFinished(() => output.close());
  output.bind(layout);
  output.open();
  let frame = 0;
  return { output, log, play: (value) => output.flush(frame++ / 100, values.fill(value)) };
}

test.for([undefined, 'length'])(
  'liblo reads the framing %s, is waited for, and is brought up to date after a restart',
  async (framing, context) => {
    const [port, program] = [await freeTcpPort(), needProgram(context, 'oscdump')];
    const { output, log, play } = sending({ port, framing, publish: ['/ensemble/level'] });
    output.outlet('/gate', 'number').set(1, true);
    await until(() => log.warnings.length);
    for (let run = 0; run < 2; run++) {
      const dump = launch(program, ['-L', `osc.tcp://:${port}`]);
      // As a float, -2 begins with the byte that ends a SLIP frame.
      await until(() => play(-2) || /\/gate f 1\.0+\n.*\/ensemble\/level f -2\.0+\n/.test(dump.stdout));
      dump.child.kill();
      await until(() => output.status().state === 'waiting');
    }
    expect(log.warnings.map((text) => text.match(/cannot reach|has lost/)[0])).toEqual([
      'cannot reach',
      'has lost',
      'has lost',
    ]);
  },
);

test('a receiver that stops reading is sent nothing more, and then gets the newest values', async () => {
  const server = createServer({ pauseOnConnect: true }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { output, play } = sending({ port: server.address().port, publish: ['/sensor/*/*'] });
  const [socket] = await once(server, 'connection');
  onTestFinished(() => server.close(socket.destroy()));
  await until(() => output.status().state === 'open');
  let [frames, sent] = [0, -1];
  for (; sent < output.status().sent; await turn()) {
    sent = output.status().sent;
    play(++frames);
  }
  for (let i = 0; i < 100; i++) await turn(play(-1));
  expect(output.status().sent).toBe(sent);

  const levels = [];
  const hear = (packet) =>
    levels.push(...readOsc(packet).filter(({ address }) => address === '/sensor/d0.leftArm/level'));
  const stream = new OscStream('slip', hear, (reason) => levels.push({ args: [reason] }));
  socket.on('data', (bytes) => stream.write(bytes)).resume();
  await until(() => play(0.5) || levels.at(-1)?.args[0] === 0.5);
  expect([...new Set(levels.map(({ args }) => args[0]))]).toEqual([
    ...Array.from({ length: frames - 1 }, (_, n) => n + 1),
    0.5,
  ]);
});

test("a source reads liblo's length framing and another sender's SLIP on one port, and counts other data as skipped", async (context) => {
  const port = await freeTcpPort();
  const { source, samples } = hosted(OscSource, { type: 'osc', port, transport: 'tcp' });
  await until(() => source.status().state === 'running');
  launch(needProgram(context, 'oscsend'), [
    `osc.tcp://127.0.0.1:${port}`,
    '/riot/v3/a/accelerometer',
    'fffi',
    0,
    0,
    9.80665,
    1,
  ]);
  const message = oscMessage('/riot/v3/b/accelerometer', 'fffi', 0, 9.80665, 0, 1);
  connect(port, '127.0.0.1').end(Buffer.concat([Buffer.from('hello\n'), Buffer.of(0xc0), message, Buffer.of(0xc0)]));
  await until(() => samples.length === 2);
  expect(Object.fromEntries(samples.map(({ sensor, values }) => [sensor, values.slice(0, 3).map(Math.round)]))).toEqual(
    {
      a: [0, 0, 1],
      b: [0, 1, 0],
    },
  );
  expect(source.status().skipped).toBe(1);
});

test.for(['slip', 'length'])(
  'in %s framing, no packet is lost to damage between packets or to a split at any byte',
  (framing) => {
    const packets = [1, -2, 3].map((value) => oscMessage('/input/x', 'f', value));
    const junk = fc.uint8Array({ min: 0x80, minLength: 1, maxLength: 40 });
    fc.assert(
      fc.property(junk, fc.integer({ min: 1, max: 30 }), (noise, size) => {
        const [first, ...rest] = packets.map((packet) => framed(packet, framing));
        const [bytes, heard] = [Buffer.concat([first, noise, ...rest]), []];
        const stream = new OscStream(
          undefined,
          (packet) => heard.push(Buffer.from(packet)),
          () => {},
        );
        for (let at = 0; at < bytes.length; at += size) stream.write(bytes.subarray(at, at + size));
        expect(heard).toEqual(packets);
      }),
    );
  },
);
