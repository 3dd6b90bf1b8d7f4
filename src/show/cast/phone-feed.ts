import type { Seconds } from '../../base/units.ts';
import type { PhoneUpdate, PhoneView } from '../../ingest/sources/source.ts';
import type { CastHost } from './host.ts';
import { isOnline, placeOfSender, roleStatesOf } from './report.ts';
import type { Sender } from './sender.ts';

export const PHONE_UPDATE_MS = 250;

interface Countdown {
  view: NonNullable<PhoneView['countdown']>;
  /** Absent if every phone shows it. */
  phones: ReadonlySet<Sender> | undefined;
}

const isSameView = (a: PhoneView | undefined, b: PhoneView): boolean =>
  a?.state === b.state && a.dancer === b.dancer && a.isFlashing === b.isFlashing && a.countdown === b.countdown;

/** Tells the sources that serve the phone page what each phone should show. After the first time, only changes are sent. */
export class PhoneFeed {
  private countdown: Countdown | undefined;
  private readonly sent = new WeakMap<Sender, PhoneView>();
  /** The layout whose dancers each source has been told of. */
  private readonly sentLayouts = new WeakMap<object, object>();
  private dancerOfSensor = new Map<string, string>();
  private layout: object | undefined;

  constructor(private readonly show: CastHost) {}

  /** @param phones Every phone, if it is not given. */
  countDown(seconds: Seconds, text: string, phones: readonly Sender[] | undefined): void {
    this.countdown = { view: { text, endsAt: this.show.now() + seconds }, phones: phones && new Set(phones) };
  }

  /** Call this regularly. A source that hears nothing tells its phones that they are not being heard. */
  update(): void {
    const { show } = this;
    const { layout, mapper } = show.engine;
    const now = show.now();
    for (const [sourceName, source] of show.sources) {
      if (!source.updatePhones || show.config.sources[sourceName]?.type !== 'phones') continue;
      if (layout !== this.layout) this.dancerOfSensor = new Map(layout.sensors.map(({ id, dancer }) => [id, dancer]));
      this.layout = layout;
      const phones: PhoneUpdate['phones'] = [];
      for (const sender of show.cast.allSenders()) {
        if (sender.sourceName !== sourceName) continue;
        const view = this.viewOf(sender, now);
        if (isSameView(this.sent.get(sender), view)) continue;
        this.sent.set(sender, view);
        phones.push([sender.ownId, view]);
      }
      const hasNewDancers = this.sentLayouts.get(source) !== layout;
      this.sentLayouts.set(source, layout);
      source.updatePhones({
        scene: mapper.scene,
        roles: roleStatesOf(show).map(({ name, online, limb = 'body' }) => ({ name, limb, isTaken: online })),
        dancers: hasNewDancers ? layout.dancers.map(({ name }) => name) : undefined,
        phones,
      });
    }
  }

  private viewOf(sender: Sender, now: Seconds): PhoneView {
    const { show, countdown } = this;
    const member = show.cast.memberOf(sender);
    const playedDancer = member && this.dancerOfSensor.get(member.id);
    const isHeard = isOnline(show, sender, now);
    const waitsAs = sender.waitsAs === 'left' || (sender.waitsAs === 'spare' && !isHeard) ? undefined : sender.waitsAs;
    const isCounted = countdown && countdown.view.endsAt > now && (countdown.phones?.has(sender) ?? true);
    return {
      state: waitsAs ?? (playedDancer !== undefined && isHeard ? 'playing' : 'unheard'),
      dancer: playedDancer ?? placeOfSender(show, sender).dancer,
      isFlashing: sender.flashesUntil > now,
      countdown: isCounted ? countdown.view : undefined,
    };
  }
}
