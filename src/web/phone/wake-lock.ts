const MESSAGES = {
  refused: 'The screen may lock, and that stops the sensor. Tap anywhere to keep it on.',
  absent:
    'This browser cannot keep the screen on, and a locked phone stops sending. Set Auto-Lock, or the screen timeout, to Never.',
};

/**
 * Keeps the screen on, and says when it cannot. iOS grants the first lock only within five seconds of a tap, and every
 * browser takes it away when the page is hidden.
 */
export class ScreenWakeLock {
  private isWanted = false;
  private lock: WakeLockSentinel | undefined;

  /** @param warn Called with a warning for the dancer, or with an empty string to clear it. */
  constructor(private readonly warn: (text: string) => void) {
    // iOS sends no click for a tap on the bare page.
    for (const type of ['touchend', 'click', 'visibilitychange']) document.addEventListener(type, () => this.request());
  }

  /** Must be called during the tap event, before any `await`. */
  enable(): void {
    this.isWanted = true;
    void this.request();
  }

  release(): void {
    this.isWanted = false;
    void this.lock?.release();
    this.updateWarning();
  }

  private async request(): Promise<void> {
    if (!this.isWanted || this.lock || document.hidden) return;
    const lock = await navigator.wakeLock?.request('screen').catch(() => undefined);
    // One tap fires two events, so two locks may be granted. The second is released.
    if (this.lock || !this.isWanted) void lock?.release();
    else if (lock) this.hold(lock);
    this.updateWarning();
  }

  private hold(lock: WakeLockSentinel): void {
    this.lock = lock;
    lock.addEventListener('release', () => {
      this.lock = undefined;
      this.updateWarning();
    });
  }

  private updateWarning(): void {
    this.warn(!this.isWanted || this.lock ? '' : MESSAGES[navigator.wakeLock ? 'refused' : 'absent']);
  }
}
