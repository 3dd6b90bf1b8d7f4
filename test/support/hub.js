import { EventEmitter } from 'node:events';
import { expect, onTestFinished, vi } from 'vitest';
import { SILENT } from '../../src/base/problem.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { Hub } from '../../src/server/hub.ts';
import { Show } from '../../src/show/show.ts';

/** Stands in for a WebSocket. A test sets `bufferedAmount` to imitate a client that reads slowly. */
class FakeSocket extends EventEmitter {
  OPEN = 1;
  readyState = 1;
  bufferedAmount = 0;
  isPaused = false;
  messages = [];
  send = (text) => {
    this.lastSent = text;
    this.messages.push(JSON.parse(text));
  };
  close = vi.fn();
  terminate = vi.fn();
  pause = () => (this.isPaused = true);
  resume = () => (this.isPaused = false);
  request = (message) => this.emit('message', JSON.stringify(message));
  of = (type) => this.messages.filter((message) => message.type === type);

  /** Waits for everything that the hub has queued so far, which a pong follows. */
  async flush() {
    const before = this.of('pong').length;
    this.request({ type: 'ping' });
    await poll(() => this.of('pong').length).toBe(before + 1);
  }
}

/** A hub on a real show that is never started. `play` feeds its engine by hand, at 100 Hz. */
export function startHub(config = {}, sources = {}) {
  const show = new Show(parseConfig({ version: 1, ...config }), SILENT);
  const controller = { show, onConfig: new Set(), run: vi.fn() };
  const hub = new Hub(controller, sources);
  let frame = 0;
  const play = (sensors, frames) => {
    for (const end = frame + frames; frame < end; frame++)
      for (const sensor of sensors) show.engine.push({ sensor, time: frame / 100, values: [0, 0, 1, 0, 0, 0] });
  };
  const accept = (mayChange = true) => {
    const socket = new FakeSocket();
    hub.accept(socket, mayChange);
    onTestFinished(() => socket.emit('close'));
    return socket;
  };
  const connect = async (paths, rate = 100) => {
    const socket = accept();
    await vi.waitUntil(() => !socket.isPaused);
    if (paths) socket.request({ type: 'subscribe', paths, rate });
    return socket;
  };
  return { hub, controller, play, accept, connect };
}

export const poll = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });
