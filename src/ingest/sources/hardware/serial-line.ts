import { existsSync, fstatSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { SerialPort } from 'serialport';
import { loadSerial } from './serial-ports.ts';

const WATCH_MS = 200;

export interface LineListener {
  data(chunk: Buffer): void;
  /** The device has gone. Called once at most, and never after `close`. */
  lost(): void;
}

export interface SerialLine {
  write(text: string): void;
  close(): Promise<void>;
}

/**
 * macOS and Linux raise both RTS and DTR when a port opens, but on Windows serialport leaves RTS low. An ESP32 board
 * then sees its boot button held, or sends nothing over USB.
 */
export function raiseControlLines(port: Pick<SerialPort, 'set'>, platform = process.platform): void {
  // A virtual port may have no such lines, and works without them.
  if (platform === 'win32') port.set({ rts: true, dtr: true }, () => {});
}

/** Opens a serial port, or throws an error that says why not and what to do. */
export async function openSerialLine(path: string, baudRate: number, listener: LineListener): Promise<SerialLine> {
  const { SerialPort } = await loadSerial();
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  await new Promise<void>((resolve, reject) => {
    port.open((error) => (error ? reject(new Error(explain(path, error))) : resolve()));
  });

  raiseControlLines(port);

  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    clearInterval(watch);
    closing ??= new Promise((resolve) => (port.isOpen ? port.close(() => resolve()) : resolve()));
    return closing;
  };
  const lose = (): void => {
    if (closing) return;
    void close();
    listener.lost();
  };
  // serialport can miss an unplugged device, and then spins on empty reads. Silence proves nothing, since sensors
  // sleep, and sending a probe would stop a WAX9. But `isatty` becomes false once a port has hung up.
  const watch = setInterval(() => {
    const fd = port.port?.fd;
    if (process.platform !== 'win32' && typeof fd === 'number' && !(isatty(fd) && isAt(path, fd))) lose();
  }, WATCH_MS);
  port.on('data', listener.data).on('error', lose).on('close', lose);

  return { write: (text) => void (port.isOpen && port.write(text)), close };
}

/** Whether the path still refers to the open port, and not to a device that has replaced it. */
function isAt(path: string, fd: number): boolean {
  try {
    return statSync(path).rdev === fstatSync(fd).rdev;
  } catch {
    return false;
  }
}

function explain(path: string, { message }: Error): string {
  if (/no such file|not found/i.test(message)) return 'there is no such port. Plug the device in, or check the path';
  if (/lock|busy|access denied|temporarily/i.test(message)) return 'another program has it open. Close that program';
  if (/permission/i.test(message)) return 'permission denied. On Linux, add this user to the "dialout" group';
  if (/ioctl|directory/i.test(message) && existsSync(path))
    return 'it is not a serial port. To play a file, use --replay';
  return message.replace(/^Error:? */, '');
}
