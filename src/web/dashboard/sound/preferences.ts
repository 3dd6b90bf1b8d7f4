import { signal } from '@preact/signals';

/** What the user has chosen for the sound in this browser. */
export interface Preferences {
  version: 1;
  /** The audio device. An empty id stands for the system's default. */
  device: { id: string; label: string };
  /** The MIDI outputs that are to be heard, or not. */
  monitor: Record<string, boolean>;
}

const DEFAULTS: Preferences = { version: 1, device: { id: '', label: '' }, monitor: {} };

function readPreferences(): Preferences {
  try {
    const stored = JSON.parse(localStorage.getItem('sound-preferences') ?? '');
    return stored.version === 1 ? { ...DEFAULTS, ...stored } : DEFAULTS;
  } catch {
    return DEFAULTS;
  }
}

export const preferences = signal(readPreferences());

export function setPreferences(changes: Partial<Preferences>): void {
  preferences.value = { ...preferences.value, ...changes };
  localStorage.setItem('sound-preferences', JSON.stringify(preferences.value));
}

/** A tab remembers its own choice. A new tab, as Tutti opens when it starts, takes the browser's last one. */
export const wasSoundOn = (): boolean => (sessionStorage.getItem('sound') ?? localStorage.getItem('sound')) === 'on';

/** @param isForBrowser False if only this tab is meant, as when another page has taken the sound. */
export function rememberSound(isOn: boolean, isForBrowser = true): void {
  for (const storage of isForBrowser ? [sessionStorage, localStorage] : [sessionStorage])
    storage.setItem('sound', isOn ? 'on' : 'off');
}

/** Identifies this tab across reloads. */
export function pageId(): string {
  const id = sessionStorage.getItem('page') ?? Math.random().toString(36).slice(2);
  sessionStorage.setItem('page', id);
  return id;
}

const BROWSERS = [
  ['Edg', 'Edge'],
  ['Firefox', 'Firefox'],
  ['Chrome', 'Chrome'],
  ['Safari', 'Safari'],
];
const SYSTEMS = [
  ['iPad', 'an iPad'],
  ['iPhone', 'an iPhone'],
  ['Android', 'Android'],
  ['Mac', 'a Mac'],
  ['Windows', 'Windows'],
  ['Linux', 'Linux'],
];

/** Such as "Chrome on a Mac", so that other pages can say where the sound plays. */
export function pageName(): string {
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (names) => names.find(([sign]) => navigator.userAgent.includes(sign))?.[1],
  );
  // An iPad calls itself a Mac.
  const device = system === 'a Mac' && navigator.maxTouchPoints > 1 ? 'an iPad' : system;
  return `${browser ?? 'a browser'}${device ? ` on ${device}` : ''}`;
}
