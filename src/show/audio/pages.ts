import type { FromPage, Heartbeat, Offer, Role } from '../../audio/messages.ts';

/** A page whose audio thread has not been heard from for this long is not playing. */
const HEARTBEAT_TIMEOUT_MS = 3000;
/** When the playing page goes, its place is kept this long, so that it gets it back after a reload. */
const RESERVED_MS = 3000;

/** A page's connection. */
export interface AudioPage {
  send(text: string): void;
}

interface Candidate {
  offer: Offer;
  heartbeat?: Heartbeat;
  heardAt: number;
}

/** Chooses the one page that plays the sound, among those that offer to. */
export class AudioPages {
  player: AudioPage | undefined;
  private readonly candidates = new Map<AudioPage, Candidate>();
  private reserved = { page: '', until: -Infinity };

  /**
   * @param onChange Called when another page, or none, has become the player, and when the player's settings change.
   * @param now In milliseconds.
   */
  constructor(
    private readonly onChange: (isNewPlayer: boolean) => void,
    private readonly now = (): number => performance.now(),
  ) {}

  /** The player's settings and latest heartbeat. */
  get current(): Readonly<Candidate> | undefined {
    return this.player && this.candidates.get(this.player);
  }

  get isPlaying(): boolean {
    return this.current !== undefined && this.isAlive(this.current);
  }

  receive(page: AudioPage, message: FromPage): void {
    const known = this.candidates.get(page);
    if (message.type === 'heartbeat') {
      if (known) Object.assign(known, { heartbeat: message, heardAt: this.now() });
    } else {
      this.candidates.set(page, { ...known, offer: message, heardAt: this.now() });
      if (page === this.player) this.onChange(false);
      else if (message.takesOver) this.handOver(page, 'replaced');
    }
    this.review();
    if (message.type === 'offer' && page !== this.player) this.tell(page, 'waiting');
  }

  remove(page: AudioPage): void {
    const id = this.candidates.get(page)?.offer.page ?? '';
    this.candidates.delete(page);
    if (page !== this.player) return;
    this.reserved = { page: id, until: this.now() + RESERVED_MS };
    this.player = undefined;
    this.onChange(true);
    this.review();
  }

  /** Lets a waiting page play if the player has gone, or has fallen silent. */
  private review(): void {
    if (this.isPlaying) return;
    const isReserved = this.now() < this.reserved.until;
    for (const [page, candidate] of this.candidates) {
      if (!this.isAlive(candidate) || (isReserved && candidate.offer.page !== this.reserved.page)) continue;
      this.handOver(page, 'waiting');
      return;
    }
  }

  private handOver(page: AudioPage, roleOfLast: Role): void {
    if (this.player) this.tell(this.player, roleOfLast);
    if (this.player && roleOfLast === 'replaced') this.candidates.delete(this.player);
    this.player = page;
    this.reserved.until = -Infinity;
    this.tell(page, 'playing');
    this.onChange(true);
  }

  private isAlive({ heardAt }: Candidate): boolean {
    return this.now() - heardAt < HEARTBEAT_TIMEOUT_MS;
  }

  private tell(page: AudioPage, role: Role): void {
    page.send(JSON.stringify({ type: 'role', role }));
  }
}
