import { Display } from './display.ts';
import { find, setText } from './dom.ts';
import { JoinForm } from './join-form.ts';
import { onDeliberateLeave } from './leave-slider.ts';
import { askForRoles, Uplink } from './uplink.ts';
import { ScreenWakeLock } from './wake-lock.ts';

const GRAVITY = 9.80665;
const ROLES_MS = 2000;
const IS_APPLE = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
/** Safari gives acceleration the opposite sign to the standard's. */
const SIGN = IS_APPLE ? -1 : 1;
/** Safari remembers a refusal until it is quit. Closing the tab does not clear it. */
const MOTION_REFUSED = IS_APPLE
  ? 'Motion access was refused. Quit Safari (swipe it away in the app switcher), scan the code again and tap Allow.'
  : "Motion access was refused. Allow motion sensors in the browser's settings for this site, and tap Join again.";

const stored = (key: string): string | null => localStorage.getItem(`tutti.${key}`);
// `crypto.randomUUID` came in Safari 15.4.
const device = stored('device') ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
const form = new JoinForm();
const display = new Display();
const wakeLock = new ScreenWakeLock((text) => setText('[role=alert]', text));
let uplink: Uplink | undefined;
let battery: { level: number } | undefined;
/** Some phones without a working gyroscope report zeros, which Tutti would take to mean that they never rotate. */
let hasGyroscope = false;

function onMotion({ accelerationIncludingGravity: accel, rotationRate: rotation, timeStamp }: DeviceMotionEvent): void {
  if (!uplink || typeof accel?.x !== 'number') return;
  const [ax, ay, az] = [accel.x, accel.y, accel.z].map((value) => (SIGN * (value ?? 0)) / GRAVITY);
  hasGyroscope ||= Boolean(rotation?.alpha || rotation?.beta || rotation?.gamma);
  // Browsers give the rates about x, y and z as alpha, beta and gamma.
  uplink.send({
    time: (performance.timeOrigin + timeStamp) / 1000,
    ax,
    ay,
    az,
    ...(hasGyroscope && { gx: rotation?.alpha, gy: rotation?.beta, gz: rotation?.gamma }),
  });
  display.move(Math.abs(Math.hypot(ax, ay, az) - 1));
}

/**
 * While there is typing to undo, iOS takes dancing for "Shake to Undo" and opens a dialog. WebKit empties the whole
 * page's undo list when any frame in it closes.
 */
function clearUndoHistory(): void {
  form.name.blur();
  document.body.appendChild(document.createElement('iframe')).remove();
}

function storeSettings(): void {
  const settings = { device, name: form.name.value, limb: form.limb, joined: uplink ? 'yes' : '' };
  for (const [key, value] of Object.entries(settings)) localStorage.setItem(`tutti.${key}`, value);
}

async function join(): Promise<void> {
  const motion = window.DeviceMotionEvent as { requestPermission?: () => Promise<string> } | undefined;
  // The wake lock must be requested soon after a tap, and the user may leave the permission dialog open for longer.
  wakeLock.enable();
  // iOS asks for permission only after a tap, so rejoining automatically may fail there.
  const answer = await motion?.requestPermission?.().catch(() => 'untapped');
  if (answer === 'untapped' || answer === 'denied') {
    wakeLock.release();
    return setText('[role=status]', answer === 'denied' ? MOTION_REFUSED : 'Tap Join to continue.');
  }
  if (uplink) return;
  clearUndoHistory();
  const name = form.name.value.trim();
  display.open(name, form.limbLabel);
  uplink = new Uplink(
    { sensor: `${name}.${form.limb}`, device },
    () => battery?.level,
    (status) => display.setStatus(status),
  );
  storeSettings();
}

function leave(): void {
  void uplink?.leave();
  uplink = undefined;
  storeSettings();
  display.close();
  wakeLock.release();
}

async function keepRolesCurrent(): Promise<void> {
  const status = uplink || document.hidden ? undefined : await askForRoles(device);
  if (typeof status === 'object') form.offer(status.roles ?? []);
  setTimeout(keepRolesCurrent, ROLES_MS);
}

form.name.value = stored('name') ?? '';
form.limb = stored('limb') ?? 'body';
addEventListener('devicemotion', onMotion);
addEventListener('hashchange', () => location.reload());
find('form').addEventListener('submit', (event) => {
  event.preventDefault();
  void join();
});
onDeliberateLeave(leave);
// Only Chromium has this.
(navigator as { getBattery?: () => Promise<{ level: number }> }).getBattery?.().then(
  (found) => {
    battery = found;
  },
  () => {},
);
void keepRolesCurrent();
if (stored('joined')) void join();
