import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { appendFileSync, closeSync, constants, existsSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { needProgram, ROOT } from './needs.js';
import { scratch } from './scratch.js';

export { freeTcpPort } from './ports.js';

export const MAIN = join(ROOT, 'dist/cli/main.js');

/** Retries until the check returns a truthy value without throwing. The time limit is only there to end a hung test. */
export const until = (check) =>
  vi.waitFor(async () => (await check()) || Promise.reject(new Error(`never true: ${check}`)), {
    timeout: 60_000,
    interval: 20,
  });

export function tutti(args, options = {}) {
  return spawnSync(process.execPath, [MAIN, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 100_000,
    ...options,
  });
}

/** Starts a child process, collects its output, and kills it when the test ends. */
export function launch(command, args, options = {}) {
  const child = spawn(command, args.map(String), options);
  const running = { child, stdout: '', stderr: '', exited: once(child, 'close') };
  child.stdout.on('data', (data) => (running.stdout += data));
  child.stderr.on('data', (data) => (running.stderr += data));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await running.exited;
  });
  return running;
}

/** Starts `tutti run` on a free port. */
export async function startTutti(args, { preload, env } = {}) {
  const nodeArgs = preload ? [preload].flat().flatMap((file) => ['--require', file]) : [];
  const server = launch(process.execPath, [...nodeArgs, MAIN, 'run', '--port', 0, ...args], {
    env: { ...process.env, XDG_CONFIG_HOME: scratch().folder, ...env },
  });
  await until(() => /http:\/\/\S+/.test(server.stdout) || server.child.exitCode !== null);
  server.url = server.stdout.match(/http:\/\/\S+/)?.[0];
  if (!server.url) throw new Error(`tutti did not start: ${server.stderr}`);
  server.get = async (path) => (await fetch(server.url + path)).json();
  server.call = async (method, path, body, headers) => {
    const isRaw = typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(server.url + path, { method, headers, body: isRaw ? body : JSON.stringify(body) });
    return { status: response.status, body: await response.json() };
  };
  return server;
}

/** A WebSocket client that records every message. */
export async function connect(url, paths, rate = 100) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/ws`);
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(data)));
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  const send = (message) => socket.send(typeof message === 'string' ? message : JSON.stringify(message));
  if (paths) send({ type: 'subscribe', paths, rate });
  return { socket, messages, send, of: (type) => messages.filter((message) => message.type === type) };
}

/** A UDP socket on loopback that records every datagram. */
export async function listenUdp() {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 });
  const datagrams = [];
  socket.on('message', (datagram) => datagrams.push(datagram));
  await new Promise((resolve) => socket.bind(0, '127.0.0.1', resolve));
  let isOpen = true;
  const close = () =>
    new Promise((resolve) => (isOpen ? socket.close(resolve) : resolve())).then(() => (isOpen = false));
  onTestFinished(close);
  return { port: socket.address().port, datagrams, close };
}

export async function freeUdpPort() {
  const { port, close } = await listenUdp();
  await close();
  return port;
}

/** Sends datagrams to a port on loopback. */
export function udpTo(port, from = '127.0.0.1') {
  const socket = createSocket('udp4').bind(0, from);
  onTestFinished(() => socket.close());
  return (bytes) => socket.send(bytes, port, '127.0.0.1');
}

/** liblo's receiver, an OSC implementation that shares nothing with Tutti's. */
export async function oscdump(context) {
  const port = await freeUdpPort();
  const dump = launch(needProgram(context, 'oscdump'), ['-L', port]);
  const oscsend = needProgram(context, 'oscsend');
  await until(() => spawnSync(oscsend, ['127.0.0.1', port, '/ready', 'i', '1']) && dump.stdout.includes('/ready'));
  const messages = (wanted) =>
    dump.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => line.trimEnd().split(' '))
      .filter(([, address]) => (wanted ? address === wanted : address !== '/ready'))
      .map(([, address, types, ...args]) => ({
        address,
        types,
        args: args.map((arg) => JSON.parse(arg)),
        value: args[0] && JSON.parse(args[0]),
      }));
  return { port, messages };
}

/** Creates a real pseudo-terminal at `path`. The test plays the device at its other end. */
export async function plugPty(context, path) {
  const deviceEnd = `${path}.device`;
  const socat = launch(needProgram(context, 'socat'), [
    `pty,raw,echo=0,link=${deviceEnd}`,
    `pty,raw,echo=0,link=${path}`,
  ]);
  await until(() => existsSync(path) && existsSync(deviceEnd));
  let fd = openSync(deviceEnd, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
  const close = () => {
    if (fd !== undefined) closeSync(fd);
    fd = undefined;
  };
  onTestFinished(close);
  let heard = '';
  return {
    write: (bytes) => fd !== undefined && writeSync(fd, bytes),
    /** All that the computer has sent so far. */
    heard() {
      const buffer = Buffer.alloc(4096);
      try {
        heard += buffer.toString('latin1', 0, readSync(fd, buffer));
      } catch (error) {
        if (error.code !== 'EAGAIN') throw error;
      }
      return heard;
    },
    async unplug() {
      close();
      socat.child.kill();
      await socat.exited;
    },
  };
}

/** Writes each transmission at its `time`, in real time. */
export async function transmit(pty, transmissions) {
  const start = performance.now();
  for (const { time, bytes } of transmissions) {
    const wait = start + time * 1000 - performance.now();
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
    pty.write(bytes);
  }
}

/**
 * Returns `options` for `startTutti` that load `fake-midi-driver.cjs` beneath the real easymidi, and controls for it.
 */
export function fakeMidiDriver(files, ports = []) {
  const [portsFile, logFile] = [files.write('midi-ports.json', ports), files.write('midi.log', '')];
  const inFile = files.write('midi-in.log', '');
  const entries = () =>
    readFileSync(logFile, 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return {
    options: {
      preload: join(ROOT, 'test/support/fake-midi-driver.cjs'),
      env: { MIDI_PORTS: portsFile, MIDI_LOG: logFile, MIDI_IN: inFile },
    },
    entries,
    bytes: () => entries().flatMap(({ bytes }) => (bytes ? [bytes] : [])),
    /** Sends a message to the MIDI input port that is open. */
    play: (bytes, interval = 0) => appendFileSync(inFile, `${JSON.stringify([interval, bytes])}\n`),
    setPorts: (names) => files.write('midi-ports.json', names),
  };
}
