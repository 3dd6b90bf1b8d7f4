import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadInSlices } from '../../../base/native-modules.ts';
import { messageOf } from '../../../base/problem.ts';

export interface PortInfo {
  path: string;
  /** Vendor and product, such as `04d8:000a`. */
  usb?: string;
  serialNumber?: string;
  maker?: string;
}

export const loadSerial = (): Promise<typeof import('serialport')> =>
  loadInSlices<typeof import('serialport')>('serialport').catch((error: unknown) => {
    throw new Error(`serial support did not load (${messageOf(error).split('\n')[0]}). Install Tutti again`);
  });

/** Lists ports from Linux's sysfs, for a system that lacks the udevadm that serialport needs. */
export function portsInSysfs(root = '/sys/class/tty'): PortInfo[] {
  const names = existsSync(root) ? readdirSync(root).filter((name) => /^(tty(ACM|USB|AMA)|rfcomm)/.test(name)) : [];
  return names.map((name) => {
    let folder = existsSync(join(root, name, 'device')) ? realpathSync(join(root, name, 'device')) : '/';
    while (folder !== '/' && !existsSync(join(folder, 'idVendor'))) folder = dirname(folder);
    const read = (file: string): string | undefined =>
      folder !== '/' && existsSync(join(folder, file)) ? readFileSync(join(folder, file), 'utf8').trim() : undefined;
    const usb = read('idVendor') && `${read('idVendor')}:${read('idProduct')}`;
    return { path: `/dev/${name}`, usb, serialNumber: read('serial'), maker: read('manufacturer') };
  });
}

/**
 * macOS has two names for each port, and serialport lists `/dev/tty.*`, which is for incoming calls and can wait for a
 * carrier signal. `/dev/cu.*` is the one for talking to a device.
 */
export const outgoingPath = (path: string, platform = process.platform): string =>
  platform === 'darwin' ? path.replace(/^\/dev\/tty\./, '/dev/cu.') : path;

export async function listPorts(): Promise<PortInfo[]> {
  const { SerialPort } = await loadSerial();
  try {
    return (await SerialPort.list()).map(({ path, vendorId, productId, serialNumber, manufacturer }) => ({
      path: outgoingPath(path),
      usb: vendorId && `${vendorId}:${productId}`.toLowerCase(),
      serialNumber,
      maker: manufacturer,
    }));
  } catch {
    return portsInSysfs();
  }
}
