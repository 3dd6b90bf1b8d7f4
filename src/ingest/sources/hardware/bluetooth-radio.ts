import { setTimeout as sleep } from 'node:timers/promises';

// The part of noble's API that a WAX9 needs. The package is optional, so its own types may not be installed.

export interface Characteristic {
  uuid: string;
  readAsync(): Promise<Buffer>;
  writeAsync(data: Buffer, withoutResponse: boolean): Promise<void>;
  subscribeAsync(): Promise<void>;
  on(event: 'data', listener: (data: Buffer) => void): unknown;
  removeAllListeners(event: 'data'): unknown;
}

export interface Peripheral {
  address?: string;
  advertisement: { localName?: string };
  connectAsync(): Promise<void>;
  cancelConnect(): void;
  disconnectAsync(): Promise<void>;
  discoverAllServicesAndCharacteristicsAsync(): Promise<{ characteristics: Characteristic[] }>;
  once(event: 'disconnect', listener: () => void): unknown;
}

export interface Noble {
  waitForPoweredOnAsync(timeoutMs: number): Promise<void>;
  startScanningAsync(services: string[], allowDuplicates: boolean): Promise<void>;
  stopScanningAsync(): Promise<void>;
  on(event: 'discover', listener: (peripheral: Peripheral) => void): unknown;
  removeListener(event: 'discover', listener: (peripheral: Peripheral) => void): unknown;
}

const PACKAGE = '@stoprocent/noble';
const SCAN_MS = 700;
/** A device that has just advertised answers within a few advertising intervals. Other devices wait meanwhile. */
const CONNECT_MS = 3000;

async function nativeNoble(): Promise<Noble> {
  try {
    return (await import(PACKAGE)).default;
  } catch {
    throw new Error(`Bluetooth LE needs one more package. Run \`npm install ${PACKAGE}\` where Tutti is installed`);
  }
}

/**
 * On start-up noble adds a SIGINT listener that would exit before notes are released and the recording is closed, so it
 * is removed.
 */
function powerOn(noble: Noble): Promise<void> {
  const before = process.listeners('SIGINT');
  const powered = noble.waitForPoweredOnAsync(SCAN_MS);
  for (const listener of process.listeners('SIGINT')) if (!before.includes(listener)) process.off('SIGINT', listener);
  return powered;
}

/**
 * The computer's Bluetooth adapter, which sources use in turn to scan and connect. noble's own queue is not used: it
 * waits for ever for a device that has gone, and cancelling any entry aborts the first one.
 */
export class Radio {
  private turn: Promise<unknown> = Promise.resolve();
  private readonly claimed = new Set<Peripheral>();

  constructor(
    private readonly load: () => Promise<Noble> = nativeNoble,
    private readonly connectMs = CONNECT_MS,
  ) {}

  /** Connects to a device that no other source is using. `release` makes it available again. */
  claim(fits: (peripheral: Peripheral) => boolean): Promise<Peripheral | undefined> {
    const found = this.turn.then(() => this.scan(fits)).then((peripheral) => peripheral && this.connect(peripheral));
    this.turn = found.catch(() => {});
    return found;
  }

  release(peripheral: Peripheral): void {
    this.claimed.delete(peripheral);
  }

  private async connect(peripheral: Peripheral): Promise<Peripheral> {
    // Cancelling rejects the attempt.
    const timer = setTimeout(() => peripheral.cancelConnect(), this.connectMs);
    try {
      await peripheral.connectAsync();
    } catch {
      throw new Error('it was seen, and then did not answer. Move it nearer, and check its battery');
    } finally {
      clearTimeout(timer);
    }
    this.claimed.add(peripheral);
    return peripheral;
  }

  private async scan(fits: (peripheral: Peripheral) => boolean): Promise<Peripheral | undefined> {
    const noble = await this.load();
    await powerOn(noble).catch(() => {
      throw new Error(
        'Bluetooth is off, or this computer has no adapter. Switch it on, and allow this program to use it',
      );
    });
    let listener = (_: Peripheral): void => {};
    const seen = new Promise<Peripheral>((resolve) => {
      listener = (peripheral) => void (!this.claimed.has(peripheral) && fits(peripheral) && resolve(peripheral));
    });
    noble.on('discover', listener);
    try {
      await noble.startScanningAsync([], true);
      return await Promise.race([seen, sleep(SCAN_MS, undefined)]);
    } finally {
      noble.removeListener('discover', listener);
      await noble.stopScanningAsync();
    }
  }
}

export const radio = new Radio();
