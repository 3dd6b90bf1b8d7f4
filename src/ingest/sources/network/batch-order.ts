/** How long a batch waits for the one before it. */
const WAIT_MS = 400;
const MAX_WAITING = 32;
const MAX_SESSIONS = 256;

interface Session {
  next: number;
  waiting: Map<number, () => void>;
  timer?: NodeJS.Timeout;
}

/** Puts numbered batches back in order, because HTTP requests can overtake each other. */
export class BatchOrder {
  private readonly sessions = new Map<string, Session>();

  /** @param number Counts from 0 in each session. */
  push(key: string, number: number, deliver: () => void): void {
    const session = this.sessions.get(key) ?? { next: 0, waiting: new Map() };
    this.sessions.delete(key);
    this.sessions.set(key, session);
    for (const oldest of this.sessions.keys()) if (this.sessions.size > MAX_SESSIONS) this.sessions.delete(oldest);
    if (number < session.next) deliver();
    else session.waiting.set(number, deliver);
    this.release(session, session.waiting.size > MAX_WAITING);
  }

  private release(session: Session, skipsMissing: boolean): void {
    const { waiting } = session;
    if (skipsMissing && waiting.size > 0) session.next = Math.min(...waiting.keys());
    const before = waiting.size;
    for (let deliver = waiting.get(session.next); deliver; deliver = waiting.get(session.next)) {
      waiting.delete(session.next++);
      deliver();
    }
    if (waiting.size < before) {
      clearTimeout(session.timer);
      session.timer = undefined;
    }
    if (waiting.size > 0) session.timer ??= setTimeout(() => this.release(session, true), WAIT_MS);
  }
}
