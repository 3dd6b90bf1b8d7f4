import type { FeatureValue, SensorReport, ServerMessage, Status } from '../protocol.ts';

const RETRY_MS = 1000;

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** By the dancer's path. */
const rows = new Map<string, { meter: HTMLMeterElement; timing: HTMLElement; sensors: HTMLElement }>();

function showDancer(path: string, worn: SensorReport[]): void {
  const row = rows.get(path) ?? { meter: make('meter'), timing: make('td'), sensors: make('td') };
  if (!rows.has(path))
    byId('dancers').append(make('tr', make('th', worn[0].dancer), make('td', row.meter), row.timing, row.sensors));
  rows.set(path, row);
  row.sensors.textContent = `${worn.filter(({ online }) => online).length} of ${worn.length} online`;
}

function showValues(values: Record<string, FeatureValue>): void {
  for (const [path, { meter, timing }] of rows) {
    const lag = values[`${path}/lag`];
    // Activity is a variance, and its root is closer to what the eye sees.
    meter.value = Math.sqrt(Number(values[`${path}/activity`] ?? 0) / 0.05);
    timing.textContent =
      typeof lag === 'number' ? `${Math.abs(Math.round(lag))} ms ${lag < 0 ? 'ahead' : 'behind'}` : '';
  }
}

function showNotices(notices: string[]): void {
  const list = byId('notices');
  if (list.textContent !== notices.join('')) list.replaceChildren(...notices.map((notice) => make('li', notice)));
}

async function pollStatus(): Promise<void> {
  try {
    const { simulated, sources, outputs, sensors }: Status = await (await fetch('api/status')).json();
    byId('simulated').hidden = !simulated;
    for (const path of new Set(sensors.map(({ dancerPath }) => dancerPath)))
      showDancer(
        path,
        sensors.filter(({ dancerPath }) => dancerPath === path),
      );
    const problems = [...sources, ...outputs].flatMap(({ problem }) => problem ?? []);
    showNotices(
      sensors.length ? problems : [...problems, 'No sensors yet. Start Tutti with --serial PATH or --replay FILE.'],
    );
  } catch {
    showNotices(['Tutti is not answering. This page reconnects by itself.']);
  }
  setTimeout(pollStatus, RETRY_MS);
}

function connect(): void {
  const socket = new WebSocket(`ws://${location.host}/ws`);
  socket.onopen = () =>
    socket.send(JSON.stringify({ type: 'subscribe', paths: ['/dancer/*/activity', '/dancer/*/lag'] }));
  socket.onmessage = ({ data }) => {
    const message: ServerMessage = JSON.parse(data);
    if (message.type === 'frame') showValues(message.values);
  };
  socket.onclose = () => {
    rows.clear();
    byId('dancers').replaceChildren();
    setTimeout(connect, RETRY_MS);
  };
}

byId('panic').onclick = () => fetch('api/panic', { method: 'POST' });
connect();
void pollStatus();
