import { Socket as UdpSocket } from 'node:dgram';
import { Socket } from 'node:net';
import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TcpSender } from '../../src/mapping/outputs/tcp.ts';
import { UdpSender } from '../../src/mapping/outputs/udp.ts';
import { connectBroker } from '../../src/net/broker.ts';
import { stompFrom } from '../../src/net/stomp.ts';
import { recordingLog } from '../support/scratch.js';

function connectStomp() {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return stompFrom(port2, { url: 'stomp://127.0.0.1:1' });
}

async function sendBy(createSender) {
  const log = recordingLog();
  const sender = createSender(log);
  await sender.open();
  sender.send(Buffer.of(0));
  await sender.close();
  throw new Error(log.warnings[0]);
}

const CONNECT = {
  UDP: () => sendBy((log) => new UdpSender('OSC', '127.0.0.1', 1, log)),
  TCP: () => sendBy((log) => new TcpSender('OSC', { host: '127.0.0.1', port: 1 }, log)),
  MQTT: () => connectBroker({ url: 'mqtt://127.0.0.1:1' }),
  STOMP: connectStomp,
};

test.for([
  ['UDP', 'darwin', 'EHOSTUNREACH', true],
  ['TCP', 'darwin', 'EHOSTUNREACH', true],
  ['UDP', 'win32', 'EHOSTUNREACH', false],
  ['MQTT', 'darwin', 'EHOSTUNREACH', true],
  ['STOMP', 'darwin', 'EHOSTUNREACH', true],
  ['MQTT', 'darwin', 'ECONNREFUSED', false],
  ['STOMP', 'linux', 'EHOSTUNREACH', false],
])('%s on %s with %s names the Local Network permission: %s', async ([protocol, platform, code, isNamed]) => {
  const spies = [
    vi.spyOn(process, 'platform', 'get').mockReturnValue(platform),
    vi
      .spyOn(UdpSocket.prototype, 'send')
      .mockImplementation((...args) => args.at(-1)(Object.assign(new Error(code), { code }))),
    vi.spyOn(Socket.prototype, 'connect').mockImplementation(function () {
      this.connecting = true;
      setImmediate(() => this.destroy(Object.assign(new Error(`connect ${code}`), { code })));
      return this;
    }),
  ];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
  });
  const { message } = await CONNECT[protocol]().catch((error) => error);
  expect([message.includes(code), message.includes('Local Network')]).toEqual([true, isNamed]);
});
