import { Uplink, type UplinkState } from './uplink.ts';
import { ScreenWakeLock } from './wake-lock.ts';

const GRAVITY = 9.80665;
const SILENCE_MS = 2000;
const IS_APPLE = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
/** Safari gives acceleration the opposite sign to the standard's. */
const SIGN = IS_APPLE ? -1 : 1;
const MESSAGES: Record<UplinkState, string> = {
  connected: 'Playing. Keep this page open, with the screen on.',
  unreachable: 'Tutti cannot be reached. Check the Wi-Fi. This page keeps trying.',
  refused: 'This link is out of date. Scan the QR code on the dashboard again.',
};
/** Safari remembers a refusal until it is quit. Closing the tab does not clear it. */
const MOTION_REFUSED = IS_APPLE
  ? 'Motion access was refused. Quit Safari (swipe it away in the app switcher), scan the code again and tap Allow.'
  : "Motion access was refused. Allow motion sensors in the browser's settings for this site, and tap Join again.";

function find<Found extends Element>(selector: string): Found {
  return document.querySelector(selector) as Found;
}

const [name, limb] = [find<HTMLInputElement>('input'), find<HTMLSelectElement>('select')];
const [fields, meter] = [find<HTMLFieldSetElement>('fieldset'), find<HTMLMeterElement>('meter')];
const stored = (key: string): string | null => localStorage.getItem(`tutti.${key}`);
// `crypto.randomUUID` came in Safari 15.4.
const device = stored('device') ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
const wakeLock = new ScreenWakeLock((text) => {
  find('[role=alert]').textContent = text;
});
let uplink: Uplink | undefined;
/** Some phones without a working gyroscope report zeros, which Tutti would take to mean that they never rotate. */
let hasGyroscope = false;
let silence: number | undefined;

function setStatus(text: string): void {
  const status = find('[role=status]');
  if (status.textContent !== text) status.textContent = text;
}

function watchForSilence(): void {
  clearTimeout(silence);
  silence = setTimeout(
    () => setStatus("The browser reports no motion. Allow motion sensors in the browser's settings, or use a phone."),
    SILENCE_MS,
  );
}

function onMotion({ accelerationIncludingGravity: accel, rotationRate: rotation, timeStamp }: DeviceMotionEvent): void {
  if (!fields.disabled || typeof accel?.x !== 'number') return;
  const [ax, ay, az] = [accel.x, accel.y, accel.z].map((value) => (SIGN * (value ?? 0)) / GRAVITY);
  hasGyroscope ||= Boolean(rotation?.alpha || rotation?.beta || rotation?.gamma);
  const sensor = `${name.value.trim()}.${limb.value}`;
  // Browsers give the rates about x, y and z as alpha, beta and gamma.
  uplink?.send({
    sensor,
    device,
    time: (performance.timeOrigin + timeStamp) / 1000,
    ax,
    ay,
    az,
    ...(hasGyroscope && { gx: rotation?.alpha, gy: rotation?.beta, gz: rotation?.gamma }),
  });
  meter.value = Math.max(0.9 * meter.value, Math.abs(Math.hypot(ax, ay, az) - 1));
  watchForSilence();
}

/**
 * While there is typing to undo, iOS takes dancing for "Shake to Undo" and opens a dialog. WebKit empties the whole
 * page's undo list when any frame in it closes.
 */
function clearUndoHistory(): void {
  name.blur();
  document.body.appendChild(document.createElement('iframe')).remove();
}

function setJoined(isJoined: boolean): void {
  fields.disabled = isJoined;
  meter.hidden = !isJoined;
  find('button').textContent = isJoined ? 'Leave' : 'Join';
  const settings = { device, name: name.value, limb: limb.value, joined: isJoined ? 'yes' : '' };
  for (const [key, value] of Object.entries(settings)) localStorage.setItem(`tutti.${key}`, value);
}

async function join(): Promise<void> {
  const motion = window.DeviceMotionEvent as { requestPermission?: () => Promise<string> } | undefined;
  // The wake lock must be requested soon after a tap, and the user may leave the permission dialog open for longer.
  wakeLock.enable();
  // iOS asks for permission only after a tap, so rejoining automatically may fail there.
  const answer = await motion?.requestPermission?.().catch(() => 'untapped');
  if (answer === 'untapped' || answer === 'denied') wakeLock.release();
  if (answer === 'untapped') return setStatus('Tap Join to continue.');
  if (answer === 'denied') return setStatus(MOTION_REFUSED);
  clearUndoHistory();
  setJoined(true);
  setStatus('Joining...');
  uplink ??= new Uplink((state) => fields.disabled && setStatus(MESSAGES[state]));
  watchForSilence();
}

function leave(): void {
  setJoined(false);
  clearTimeout(silence);
  setStatus('');
  wakeLock.release();
}

name.value = stored('name') ?? '';
limb.value = stored('limb') ?? 'body';
addEventListener('devicemotion', onMotion);
addEventListener('hashchange', () => location.reload());
find('form').addEventListener('submit', (event) => {
  event.preventDefault();
  if (!fields.disabled) void join();
  // The phone is worn on a moving body, so the button is easily touched by accident.
  else if (confirm('Stop sending?')) leave();
});
if (stored('joined')) void join();
