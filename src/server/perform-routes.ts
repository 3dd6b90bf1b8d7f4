import { access, statfs } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { relative } from 'node:path';
import { filesIn } from '../config/allowed-paths.ts';
import { ownAddresses } from '../net/listening.ts';
import { isLoopback, type Token } from '../net/trust.ts';
import type { StorageReport, TabletReport } from '../protocol/index.ts';
import type { ShowController } from '../show/controller.ts';
import type { Api } from './api.ts';
import { TabletPort } from './tablet-port.ts';

const isAnyAddress = (host: string): boolean => host === '0.0.0.0' || host === '::';

async function storageOf({ live }: ShowController): Promise<StorageReport> {
  const disk = await statfs(live.folder).catch(() => undefined);
  const missingFiles: string[] = [];
  for (const file of new Set(filesIn(live.loaded.config)))
    await access(file).catch(() => missingFiles.push(relative(live.folder, file)));
  return { freeMegabytes: disk ? Math.floor((disk.bavail * disk.bsize) / 1e6) : null, missingFiles };
}

/**
 * Enforces the lock, and serves what the Perform view needs besides the status.
 * @param host The address on which the server itself listens.
 */
export function performRoutes(api: Api, controller: ShowController, host: string, token: Token): void {
  const { app } = api;
  const { perform } = controller;
  const tabletPort = new TabletPort(app.server, perform, controller.log);
  app.addHook('onListen', () => tabletPort.reopen());
  app.addHook('preClose', async () => tabletPort.stopListening());

  // Every route that changes something is refused unless it says otherwise, so that a new one cannot be forgotten.
  app.addHook('preParsing', async ({ method, routeOptions: { config } }) => {
    if (config.route && !config.route.worksWhileLocked && !['GET', 'HEAD'].includes(method)) perform.requireUnlocked();
  });

  function tabletReport(): TabletReport {
    const networks = [...ownAddresses(), '127.0.0.1'];
    const own = isLoopback(host) ? undefined : { host, port: (app.server.address() as AddressInfo).port };
    const open = perform.tablet ?? own;
    const addresses = !open ? [] : isAnyAddress(open.host) ? networks : [open.host];
    const links = addresses.map((address) => ({
      address,
      url: `http://${address.includes(':') ? `[${address}]` : address}:${open?.port}/#token=${encodeURIComponent(token.text)}&view=perform`,
    }));
    return { open: perform.tablet !== undefined, networks, links, problem: tabletPort.problem };
  }

  api.handle('GET /api/storage', () => storageOf(controller));
  api.handle('GET /api/tablet', tabletReport);
  api.handle('POST /api/tablet', async ({ on, host = ownAddresses()[0] ?? '127.0.0.1', port }) => {
    await (on ? tabletPort.open(host, port) : tabletPort.close());
    return tabletReport();
  });
}
