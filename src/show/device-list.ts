import { messageOf } from '../base/problem.ts';
import { runInProcess } from '../base/process-rpc.ts';
import { BASESTATION, nativeUsb } from '../ingest/sources/hardware/basestation.ts';
import { Radio } from '../ingest/sources/hardware/bluetooth-radio.ts';
import { listPorts } from '../ingest/sources/hardware/serial-ports.ts';
import { nativeMidi } from '../net/midi-system.ts';
import type { DeviceKind, DeviceLists, FoundDevice } from '../protocol/index.ts';

const TIMEOUT_MS = 15_000;
export const WAX3_USB = '04d8:000a';

/** Linux ends a port's name with numbers that change from one boot to the next. */
const midiPorts = (names: string[]): FoundDevice[] =>
  names.map((name) => ({ name, config: { type: 'midi', port: name.replace(/ \d+:\d+$/, ''), virtual: false } }));

const FINDERS: Record<DeviceKind, () => Promise<FoundDevice[]>> = {
  serial: async () =>
    (await listPorts()).map(({ path, usb, serialNumber, maker }) => ({
      name: path,
      note: usb === WAX3_USB ? 'perhaps a WAX3' : maker,
      // The path may change when the device is plugged in again, so USB ids are preferred.
      config: { type: 'serial', ...(usb && serialNumber ? { usb, serialNumber } : { path }) },
    })),
  usb: async () =>
    (await nativeUsb())
      .filter(({ vendorId, productId }) => vendorId === BASESTATION.vendorId && productId === BASESTATION.productId)
      .map(() => ({ name: 'Sensemble basestation', config: { type: 'usb' } })),
  async bluetooth() {
    const found = new Map<string, FoundDevice>();
    await new Radio().claim(({ address, advertisement: { localName: name } }) => {
      if (name && /wax9/i.test(name))
        found.set(address || name, { name, note: address, config: { type: 'bluetooth', device: address || name } });
      return false;
    });
    return [...found.values()];
  },
  midi: async () => midiPorts((await nativeMidi()).list()),
  midiInput: async () => midiPorts((await nativeMidi()).listInputs()),
};

export async function findDevices(kinds: DeviceKind[]): Promise<DeviceLists> {
  const lists: DeviceLists = {};
  for (const kind of kinds)
    lists[kind] = await FINDERS[kind]().then(
      (found) => ({ found }),
      (error) => ({ found: [], problem: `${messageOf(error)}.` }),
    );
  return lists;
}

const runningSearches = new Map<string, Promise<DeviceLists>>();

/**
 * Queries the drivers in another process, so that one that hangs or crashes cannot stop the show. Callers that ask for
 * the same kinds at the same time share that process.
 */
export function listDevices(kinds: DeviceKind[]): Promise<DeviceLists> {
  const key = kinds.join();
  const problem = 'a driver did not answer. Plug the device in again.';
  const search =
    runningSearches.get(key) ??
    runInProcess(import.meta.url, findDevices, [kinds], { signal: AbortSignal.timeout(TIMEOUT_MS) })
      .catch((): DeviceLists => Object.fromEntries(kinds.map((kind) => [kind, { found: [], problem }])))
      .finally(() => runningSearches.delete(key));
  runningSearches.set(key, search);
  return search;
}
