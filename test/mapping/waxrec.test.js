import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { FORMATS } from '../../src/ingest/formats/registry.ts';
import { encodeSlip } from '../../src/ingest/formats/slip.ts';
import { SampleReader } from '../../src/ingest/reader.ts';
import { createOutput } from '../../src/mapping/outputs/registry.ts';
import { outputSchema } from '../../src/mapping/outputs/schema.ts';
import { WaxPackets, waxJson } from '../../src/mapping/outputs/waxrec.ts';
import { needProgram } from '../support/needs.js';
import { freeUdpPort, launch, until } from '../support/processes.js';
import { recordingLog } from '../support/scratch.js';

/** Device 7 at 50 Hz, with two samples of three 16-bit axes. */
function packet(sequence) {
  const axes = Buffer.from(Int16Array.of(256, -128, 1, 0, 0, -4096).buffer);
  return encodeSlip(
    Buffer.concat([Buffer.of(0x12, 0x78, 7, 0, 0, 0, 0, 0x29, sequence & 255, sequence >> 8, 0, 2), axes]),
  );
}

function receive(push) {
  const reader = new SampleReader(FORMATS.wax3, { name: 'wax' });
  reader.write(packet(65_533), 9.9);
  reader.write(Buffer.concat([packet(65_535), packet(1)]), 10).forEach(push);
}

async function opened(keys) {
  const log = recordingLog();
  const output = createOutput('out', outputSchema.parse(keys), { log, now: () => 10 });
  onTestFinished(() => output.close());
  await output.open();
  return { output, log };
}

test("each WAX3 packet is one message of waxrec's JSON, with the device's own counts", async () => {
  const messages = [];
  receive(
    new WaxPackets(
      () => 10,
      (each) => messages.push(JSON.parse(waxJson(each))),
    ).push,
  );
  await until(() => messages.length);
  const time = expect.closeTo(Date.now(), -4);
  const expected = (first, second) => ({
    Type: 'WAX',
    Timestamp: expect.stringMatching(/^\d{13}$/),
    DeviceId: '7',
    SequenceId: String(first),
    SampleCount: '2',
    Samples: [
      [time, first, 256, -128, 1],
      [time, second, 0, 0, -4096],
    ],
  });
  expect(messages).toEqual([expected(65_535, 0), expected(1, 2)]);
});

test('a phone gets a generated device number and its own sample index', async () => {
  const [packets, news] = [[], []];
  const { push } = new WaxPackets(
    () => 0,
    (each) => packets.push(each),
    (text) => news.push(text),
  );
  for (const time of [-0.02, -0.01]) await push({ sensor: 'ana.leftArm', time, values: [0, 0, 1] });
  expect(packets.map(({ arrival, samples: [{ time, index }] }) => [arrival - time, index])).toEqual([
    [20, 0],
    [10, 1],
  ]);
  expect(news).toEqual([`sends sensor ana.leftArm as device ${packets[1].device}.`]);
});

test.for([
  [undefined, /\/wax\/7 fffi 1\.0+ -0\.50+ 0\.003906 65535\n.*\/wax\/7 fffi 0\.0+ 0\.0+ -16\.0+ 0\n/],
  [true, /\/wax\/7 fffit 1\.0+ -0\.50+ 0\.003906 65535 [\da-f]{8}\.[\da-f]{8}\n/],
])("liblo reads waxrec's OSC, with timetag %s", async ([timetag, pattern], context) => {
  const port = await freeUdpPort();
  const dump = launch(needProgram(context, 'oscdump'), ['-L', port]);
  const { output } = await opened({ type: 'osc', port, samples: true, timetag });
  await until(() => receive(output.sample) || dump.stdout.split('\n').length > 4);
  expect(dump.stdout).toMatch(pattern);
});

test('a server that is not a STOMP broker causes one warning, and is retried', async () => {
  let tries = 0;
  const server = createServer((socket) => socket.on('error', () => {}).write(Buffer.alloc(100_000, 65 + tries++)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const { output, log } = await opened({ type: 'stomp', url: `stomp://ana:secret@127.0.0.1:${server.address().port}` });
  await until(() => tries > 1);
  expect(log.warnings).toEqual([expect.stringMatching(/^STOMP output "out" at 127.*not STOMP.*keeps trying/)]);
  expect(JSON.stringify(output.status())).not.toContain('secret');
});
