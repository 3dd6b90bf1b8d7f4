import { expect, test } from 'vitest';
import { comoteId } from '../../src/base/comote.ts';
import { ownAddresses } from '../../src/net/listening.ts';

const adapter = (address, mac = 'a4:83:e7:01:02:03') => [
  { address, mac, family: 'IPv4', netmask: '255.255.255.0', internal: address.startsWith('127.') },
];

test.for([
  ['Docker and libvirt', { virbr0: adapter('192.168.122.1'), docker0: adapter('172.17.0.1') }, 'wlp3s0'],
  ['Parallels and a VPN', { bridge100: adapter('192.168.64.1'), utun4: adapter('192.168.9.2') }, 'en0'],
  ['WSL', { 'vEthernet (WSL)': adapter('192.168.80.1', '00:15:5d:01:02:03') }, 'Wi-Fi'],
  ['VirtualBox', { 'Ethernet 2': adapter('192.168.56.1', '0a:00:27:00:00:0c') }, 'Ethernet'],
  ['a tunnel of any name', { office: adapter('192.168.7.2', '00:00:00:00:00:00') }, 'enp2s0'],
  ['a cable to nowhere', { eth0: adapter('169.254.3.4') }, 'eth1'],
])('with %s, the address that phones can reach is offered first, and the others after it', ([, others, name]) => {
  const offered = ownAddresses({ lo: adapter('127.0.0.1'), ...others, [name]: adapter('10.0.0.7') });
  expect(offered).toEqual(['10.0.0.7', ...Object.values(others).map(([{ address }]) => address)]);
});

/** What CoMote's settings do to an id: slugify, strict and in lower case. */
const inCoMote = (id) =>
  id
    .replace(/-/g, ' ')
    .replace(/[^A-Za-z0-9\s]/g, '')
    .trim()
    .replace(/\s+/g, '-')
    .toLowerCase();

test.for([
  ['ana', 'leftArm', 'ana-leftarm'],
  [" Zoë O'Neil ", 'body', 'zoe-o-neil-body'],
  ['舞', 'left_leg', 'u821e-left-leg'],
])("the id for %s's %s is %s, and survives CoMote", ([dancer, limb, id]) =>
  expect([comoteId(dancer, limb), inCoMote(id)]).toEqual([id, id]),
);
