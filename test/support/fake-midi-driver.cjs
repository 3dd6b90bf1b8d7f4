// Stands in for the native RtMidi binding, where there is no sequencer, and logs the bytes that it is handed.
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
  openVirtualPort = (name) => log({ virtual: name });
  sendMessage = (bytes) => log({ bytes: [...bytes] });
  closePort() {}
}

const loader = join(dirname(require.resolve('@julusian/midi')), '..', 'load-native.js');
require(loader);
require.cache[loader].exports = () => ({ Output });
