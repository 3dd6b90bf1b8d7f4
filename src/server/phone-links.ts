import { ownAddresses } from '../net/listening.ts';
import type { PhoneLink } from '../protocol/index.ts';
import type { Show } from '../show/show.ts';

/** The links that phones can send to: one for each running source and each of this computer's addresses. */
export function phoneLinksOf({ config, sources }: Show): PhoneLink[] {
  return [...sources].flatMap(([name, source]) => {
    const settings = config.sources[name];
    if (!('host' in settings) || source.status().state !== 'running') return [];
    if (settings.type === 'osc' && settings.transport === 'tcp') return [];
    const { type, host, port } = settings;
    const code = source.accessCode;
    const allAddresses = ownAddresses().length > 0 ? ownAddresses() : ['127.0.0.1'];
    return (host === '0.0.0.0' || host === '::' ? allAddresses : [host.includes(':') ? `[${host}]` : host]).map(
      (address): PhoneLink => {
        if (type === 'phones') return { kind: 'page', address, url: `https://${address}:${port}/#${code}` };
        if (type === 'http')
          return { kind: 'push', address, url: `http://${address}:${port}/data${code ? `?code=${code}` : ''}` };
        return {
          kind: 'comote',
          address,
          url: `comote://settings?osc-url=udp://${address}:${port}&osc-enable=1&interval=10`,
        };
      },
    );
  });
}
