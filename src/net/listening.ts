import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import { codeOf, messageOf } from '../base/problem.ts';

/** Explains why a socket could not be opened, and how to fix it. */
export function whyNotListening(error: unknown, host: string, port: number): string {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return `port ${port} is in use by another program. Stop that, or choose another port`;
    case 'EACCES':
      return `this user may not listen on port ${port}. Choose one above 1023`;
    default:
      return `cannot listen on ${host} (${codeOf(error) ?? messageOf(error)}). Give one of this computer's addresses, or 0.0.0.0 for all`;
  }
}

/** The adapters of containers, virtual machines and VPNs, as Linux, macOS and Windows name them. */
const VIRTUAL_NAME =
  /^(docker|br-|bridge|veth|virbr|vbox|vmnet|vmenet|vnic|lx[cd]|incus|cni|podman|flannel|u?tun|tap|wg|ppp|ipsec|zt|feth|gpd|cscotun|nordlynx)|virtual|vmware|vpn|wireguard|tailscale|zerotier|hamachi|warp|bluetooth/i;
/**
 * Windows may name any virtual adapter "Ethernet 2", so MAC prefixes are checked too. These belong to a tunnel, Docker,
 * VirtualBox, VMware, Hyper-V, Parallels and AnyConnect.
 */
const VIRTUAL_MAC = /^(00:00:00:00:00:00|02:42|0a:00:27|00:50:56:c0|00:15:5d|00:1c:42|00:05:9a|00:ff)/i;
const WIRELESS_NAME = /^(wl|en0$)|wi-?fi|wireless/i;

/** The lower an adapter's rank, the more likely it is that phones are on its network. */
function rankOf(name: string, { address, mac, netmask }: NetworkInterfaceInfo): number {
  const isVirtual = VIRTUAL_NAME.test(name) || netmask === '255.255.255.255';
  const isWireless = WIRELESS_NAME.test(name);
  const drawbacks = [
    isVirtual || (!isWireless && VIRTUAL_MAC.test(mac)),
    address.startsWith('169.254.'),
    !isWireless,
    !address.startsWith('192.168.'),
  ];
  return drawbacks.reduce((rank, drawback) => 2 * rank + Number(drawback), 0);
}

/** This computer's IPv4 addresses, with the Wi-Fi's first and those that no phone can reach last. */
export function ownAddresses(interfaces = networkInterfaces()): string[] {
  return Object.entries(interfaces)
    .flatMap(([name, list = []]) => list.map((info) => ({ ...info, rank: rankOf(name, info) })))
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .sort((a, b) => a.rank - b.rank)
    .map(({ address }) => address);
}
