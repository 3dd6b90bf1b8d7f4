import { formatDuration } from '../../base/format.ts';
import type { PhoneState, PhoneStatus } from '../../protocol/phone.ts';
import { find, setText } from './dom.ts';
import type { UplinkProblem } from './uplink.ts';

type State = PhoneState | UplinkProblem | 'joining' | 'motionless';

const MESSAGES: Record<State, string> = {
  joining: 'Joining...',
  playing: 'Playing. Tutti hears you. Keep this page open.',
  spare: 'Spare. This phone takes over if the other one stops.',
  newcomer: 'Waiting. The cast is closed, so ask the operator to let you in.',
  dismissed: 'Removed. The operator has taken this phone out of the show.',
  unheard: 'Not heard. Tutti answers, but is not playing your movement. Tell the operator.',
  unreachable: 'Tutti cannot be reached. Check the Wi-Fi. This page keeps trying.',
  refused: 'This link is out of date. Scan the QR code on the dashboard again.',
  motionless: "The browser reports no motion. Allow motion sensors in the browser's settings, or use a phone.",
};
/** These take the scene's place, to be read from a distance. */
const HEADLINES: Partial<Record<State, string>> = {
  spare: 'Standing by',
  newcomer: 'Not in yet',
  dismissed: 'Out of the show',
  unheard: 'Silent',
  unreachable: 'No connection',
  refused: 'No connection',
  motionless: 'No motion',
};
const NEUTRAL_COLOUR = '#9aa3b5';
const DIM_AFTER_MS = 10_000;
/** Tutti takes a moment to hear a phone that has just joined or reconnected, and that is not a fault. */
const GRACE_MS = 2000;
/** Above this much movement, in g, a touch is taken for a sleeve or the floor, and does not light the screen. */
const DANCING = 0.25;
const REDRAW_MS = 100;

/** The screen of a phone that has joined. */
export class Display {
  private status: PhoneStatus | UplinkProblem | undefined;
  private name = '';
  private movement = 0;
  private joinedAt = 0;
  private movedAt = 0;
  private connectedAt = 0;
  private litAt = 0;
  private countdownEndsAt = 0;
  private timer: number | undefined;

  constructor() {
    for (const type of ['pointerdown', 'keydown'])
      addEventListener(type, () => {
        if (this.movement < DANCING) this.litAt = performance.now();
      });
  }

  open(name: string, limb: string): void {
    this.name = name;
    this.status = undefined;
    this.joinedAt = this.movedAt = this.litAt = performance.now();
    setText('#limb', limb);
    this.timer ??= setInterval(() => this.draw(), REDRAW_MS);
    this.draw();
  }

  close(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    document.documentElement.className = '';
    setText('h1', 'Tutti');
    setText('[role=status]', '');
  }

  /** @param size How far the acceleration is from 1 g. */
  move(size: number): void {
    this.movement = Math.max(0.95 * this.movement, size);
    this.movedAt = performance.now();
  }

  setStatus(status: PhoneStatus | UplinkProblem): void {
    const now = performance.now();
    const before = typeof this.status === 'object' ? this.status : undefined;
    this.status = status;
    if (typeof status === 'object') {
      if (!before) this.connectedAt = now;
      if (status.isFlashing && !before?.isFlashing) navigator.vibrate?.([300, 200, 300, 200, 300]);
      this.countdownEndsAt = now + 1000 * (status.countdown?.seconds ?? 0);
      this.name = status.dancer ?? this.name;
    }
    this.draw();
  }

  private stateAt(now: number): State {
    const { status } = this;
    if (typeof status === 'string') return status;
    if (now - this.movedAt > GRACE_MS) return 'motionless';
    const state = status?.state ?? 'joining';
    return state === 'unheard' && now - Math.max(this.joinedAt, this.connectedAt) < GRACE_MS ? 'joining' : state;
  }

  private draw(): void {
    const now = performance.now();
    const state = this.stateAt(now);
    const {
      colour = NEUTRAL_COLOUR,
      scene,
      countdown,
      isFlashing,
    } = typeof this.status === 'object' ? this.status : ({} as PhoneStatus);
    const left = countdown ? Math.ceil((this.countdownEndsAt - now) / 1000) : 0;
    // A fault does not light the screen, because the phone may be in the audience's view.
    const isDim = now - this.litAt > DIM_AFTER_MS && left <= 0 && !isFlashing;
    const root = document.documentElement;
    const classes = `is-joined ${state}${isDim ? ' dim' : ''}${isFlashing ? ' flashing' : ''}`;
    if (root.className !== classes) root.className = classes;
    root.style.setProperty('--colour', colour);
    setText('h1', this.name);
    setText('[role=status]', MESSAGES[state]);
    const headline = left > 0 ? countdown?.text : HEADLINES[state];
    setText('#caption', headline === undefined && scene !== undefined ? 'Scene' : '');
    setText('#scene', headline ?? scene ?? '');
    setText('[role=timer]', left >= 60 ? formatDuration(left) : String(Math.max(left, 0)));
    find('[role=timer]').classList.toggle('minutes', left >= 60);
    find('[role=timer]').hidden = left <= 0;
    // A dim screen is not redrawn, which saves the battery.
    const share = isDim ? 0 : Math.min(1, Math.sqrt(this.movement / 2));
    find('#movement div').style.transform = `scaleX(${share.toFixed(2)})`;
  }
}
