// A process that prints the devices of the kinds that it is given, and ends even if a driver would hold it open.
import type { DeviceKind } from '../base/protocol-files.ts';
import { findDevices } from './device-list.ts';

const lists = await findDevices(process.argv.slice(2) as DeviceKind[]);
process.stdout.write(`\n${JSON.stringify(lists)}\n`, () => process.exit());
