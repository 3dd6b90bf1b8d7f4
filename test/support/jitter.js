// Plays even knocks through a network that delays them, into a real show on a clock that the caller moves.
import { seeded } from '../../src/base/random.ts';
import { observationsIn } from '../../src/ingest/formats/json/senders.ts';
import { Devices } from '../../src/ingest/sources/network/devices.ts';
import { Tally } from '../../src/ingest/tally.ts';
import { Show } from '../../src/show/show.ts';
import { configOf } from './movement.js';

/**
 * @param keepsOrder A delayed packet holds up those behind it, as with TCP. Otherwise they overtake it.
 * @returns The show, the sensor's counts, and how long after each knock its hit came, in milliseconds.
 */
export function knockThroughNetwork({ bufferMs, keepsOrder, rate = 100, seconds = 40, drift = 50e-6, seed = 1 }) {
  const random = seeded(seed);
  const source = { type: 'osc', bufferMs };
  const show = new Show(configOf({ sources: { wifi: source } }), { info() {}, warn() {} });
  const tally = new Tally();
  const devices = new Devices(tally, '', () => {}, source);
  const host = show.hostFor('wifi');
  let [now, due, arrival] = [0, Infinity, 0];
  // The timers are replaced by the loop below, which rounds up to whole milliseconds as they do.
  Object.assign(show.clock, { now: () => now, wakeBy: (time) => (due = Math.min(due, Math.ceil(1000 * time) / 1000)) });
  show.isRunning = true;
  const delays = [];
  show.listeners.add({
    event: ({ path }) => path === '/sensor/ana/hit' && delays.push(1000 * (now % 0.5)),
  });
  const packets = Array.from({ length: rate * seconds }, (_, n) => {
    arrival = Math.max(keepsOrder ? arrival : 0, n / rate + 0.06 * random());
    const az = n > 0 && n % (rate / 2) === 0 ? 6 : 1;
    return { arrival, message: { sensor: 'ana', time: 700 + (n / rate) * (1 + drift), ax: 0, ay: 0, az } };
  });
  for (const { arrival, message } of packets.sort((a, b) => a.arrival - b.arrival)) {
    while (due < arrival) {
      [now, due] = [Math.max(now, due) + 1e-5, Infinity];
      show.step();
    }
    now = Math.max(now, arrival);
    host.deliver(show.sources.get('wifi'), devices.hear(observationsIn(message), { address: 'here', arrival: now }));
  }
  return { show, counts: tally.sensors.get('ana'), delays };
}

/** How far each interval between two hits is from the true one, in milliseconds. */
export const intervalErrors = (delays) => delays.slice(1).map((delay, i) => Math.abs(delay - delays[i]));
