// Replaces the native RtMidi binding, which needs a MIDI sequencer, and logs the bytes that it is given.
const { appendFileSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

const log = (entry) => appendFileSync(process.env.MIDI_LOG, `${JSON.stringify(entry)}\n`);
const ports = () => JSON.parse(readFileSync(process.env.MIDI_PORTS, 'utf8') || '[]');

class Output {
  constructor() {
    log({ client: true });
  }
  getPortCount = () => ports().length;
  getPortName = (index) => ports()[index];
  openPort = (index) => log({ opened: ports()[index] });
  openVirtualPort(name) {
    this.virtual = name;
    log({ virtual: name });
  }
  sendMessage = (bytes) => log({ bytes: [...bytes], to: this.virtual });
  // As on ALSA, a virtual port stays open after this, and its listeners still receive what is sent on the handle.
  closePort() {}
  destroy = () => log({ destroyed: this.virtual });
}

/** While its port is open, this delivers each `[interval, bytes]` line that is appended to the file MIDI_IN. */
class Input {
  ignoresClock = true;
  constructor(onMessage) {
    this.onMessage = onMessage;
    log({ client: true });
  }
  getPortCount = () => ports().length;
  getPortName = (index) => ports()[index];
  ignoreTypes = (_, timing) => (this.ignoresClock = timing);
  openPort = (index) => this.openVirtualPort(ports()[index]);
  openVirtualPort(name) {
    const lines = () => readFileSync(process.env.MIDI_IN, 'utf8').split('\n').slice(0, -1);
    let played = lines().length;
    this.timer = setInterval(() => {
      const newLines = lines().slice(played);
      played += newLines.length;
      for (const [interval, bytes] of newLines.map((line) => JSON.parse(line)))
        if (bytes[0] !== 0xf8 || !this.ignoresClock) this.onMessage(interval, Buffer.from(bytes));
    }, 2);
    log({ listening: name });
  }
  closePort = () => clearInterval(this.timer);
  destroy() {}
}

const loader = join(dirname(require.resolve('@julusian/midi')), '..', 'load-native.js');
require(loader);
require.cache[loader].exports = () => ({ Input, Output });
