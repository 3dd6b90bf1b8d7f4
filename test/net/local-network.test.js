import { Socket } from 'node:net';
import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectBroker } from '../../src/net/broker.ts';
import { stompFrom } from '../../src/net/stomp.ts';

function connectStomp() {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return stompFrom(port2, { url: 'stomp://127.0.0.1:1' });
}

const CONNECT = { MQTT: () => connectBroker({ url: 'mqtt://127.0.0.1:1' }), STOMP: connectStomp };

test.for([
  ['MQTT', 'darwin', 'EHOSTUNREACH', true],
  ['STOMP', 'darwin', 'EHOSTUNREACH', true],
  ['MQTT', 'darwin', 'ECONNREFUSED', false],
  ['STOMP', 'linux', 'EHOSTUNREACH', false],
])('%s on %s with %s names the Local Network permission: %s', async ([protocol, platform, code, isNamed]) => {
  const spies = [
    vi.spyOn(process, 'platform', 'get').mockReturnValue(platform),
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
