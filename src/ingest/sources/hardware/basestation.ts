import { loadInSlices } from '../../../base/native-modules.ts';
import { messageOf } from '../../../base/problem.ts';
import { hasCoarseTimers } from '../../../base/timers.ts';

export const BASESTATION = { vendorId: 0x10c4, productId: 0xea61 };
const ENDPOINT = 2;
const READ_BYTES = 4096;
const TIMEOUT_MS = 100;
const ALL_NODES = 0xff;
const MODES = { sample: 0xaf, idle: 0xff, writeFlash: 0xbe, readFlash: 0xcd };
const [OPENING, CLOSING] = [2, 4];
const ACCESS: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'Give this user access with the udev rule in docs/devices/sensemble.md, and close other programs that use it',
  win32: 'Give it the WinUSB driver with Zadig, and close other programs that use it',
};
/** Well within the 20 ms that the basestation can hold. */
const POLL_MS = 5;

/** The part of the WebUSB API that the basestation needs. */
export interface UsbDevice {
  vendorId: number;
  productId: number;
  productName?: string | null;
  serialNumber?: string | null;
  configuration?: unknown;
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(value: number): Promise<void>;
  detachKernelDriver?(index: number): Promise<void>;
  claimInterface(index: number): Promise<void>;
  releaseInterface(index: number): Promise<void>;
  controlTransferOut(
    setup: { requestType: 'vendor'; recipient: 'device'; request: number; value: number; index: number },
    data: Uint8Array,
  ): Promise<unknown>;
  transferOut(endpoint: number, data: Uint8Array, timeoutMs: number): Promise<unknown>;
  transferIn(endpoint: number, length: number, timeoutMs: number): Promise<{ data?: DataView }>;
}

export type UsbBus = () => Promise<UsbDevice[]>;

/** Lists the devices on each call, because a connect listener crashes the process on a computer with no USB bus. */
export const nativeUsb: UsbBus = async () => {
  try {
    const { usb } = await loadInSlices<typeof import('usb')>('usb');
    return (await usb.getDevices()) as unknown as UsbDevice[];
  } catch (error) {
    throw new Error(
      `USB is not available here (${messageOf(error).split('\n')[0]}). Check that this computer has a USB bus`,
    );
  }
};

/** A timer on Windows may take 16 to 32 ms, so there the duration of the USB transfers paces the polling. */
export const betweenPolls = (): Promise<void> =>
  new Promise((resolve) => (hasCoarseTimers() ? setImmediate(resolve) : setTimeout(resolve, POLL_MS)));

export interface Led {
  /** Every node if not given. */
  node?: number;
  /** Red, green and blue, each from 0 to 4. */
  colour: readonly number[];
}

/** An open Sensemble basestation. It sends data only in reply to a poll. */
export class Basestation {
  private constructor(private readonly device: UsbDevice) {}

  static async open(bus: UsbBus, serialNumber?: string): Promise<Basestation> {
    const device = (await bus()).find(
      (found) =>
        found.vendorId === BASESTATION.vendorId &&
        found.productId === BASESTATION.productId &&
        (!serialNumber || found.serialNumber === serialNumber),
    );
    if (!device) throw new Error('no basestation (USB 10c4:ea61) is there. Plug it in');
    const station = new Basestation(device);
    try {
      await device.open();
      // Linux's cp210x driver takes these ids for a serial port. Elsewhere, and with no driver bound, this fails.
      await device.detachKernelDriver?.(0).catch(() => {});
      if (!device.configuration) await device.selectConfiguration(1);
      await device.claimInterface(0);
      await station.control(OPENING);
    } catch (error) {
      await device.close().catch(() => {});
      const advice = ACCESS[process.platform] ?? 'Close other programs that use it';
      throw new Error(`the basestation cannot be claimed (${messageOf(error)}). ${advice}`);
    }
    return station;
  }

  /** One request, and what the nodes have sent since the last. Rejects if the basestation has gone. */
  async poll(mode: keyof typeof MODES, led?: Led): Promise<Uint8Array> {
    await this.request(mode, led);
    try {
      const { data } = await this.device.transferIn(ENDPOINT, READ_BYTES, TIMEOUT_MS);
      return data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array();
    } catch (error) {
      if (/time ?out|timed out|cancel/i.test(messageOf(error))) return new Uint8Array();
      throw error;
    }
  }

  /** Leaves the nodes idle, which saves their batteries. Every step is tried, even if an earlier one fails. */
  async close(): Promise<void> {
    const { device } = this;
    const steps = [
      () => this.request('idle'),
      () => this.control(CLOSING),
      () => device.releaseInterface(0),
      () => device.close(),
    ];
    for (const step of steps) await step().catch(() => {});
  }

  private request(mode: keyof typeof MODES, led?: Led): Promise<unknown> {
    const message = led ? [1, ...led.colour] : [0, 0, 0, 0];
    return this.device.transferOut(
      ENDPOINT,
      Uint8Array.of(MODES[mode], led?.node ?? ALL_NODES, ...message),
      TIMEOUT_MS,
    );
  }

  private control(value: number): Promise<unknown> {
    const setup = { requestType: 'vendor', recipient: 'device', request: 2, value, index: 0 } as const;
    return this.device.controlTransferOut(setup, new Uint8Array());
  }
}
