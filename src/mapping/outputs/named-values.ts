import type { AddressedOutput, Outlet, OutputStatus, Value } from './output.ts';

export interface NamedValue {
  path: string;
  kind: 'number' | 'name' | 'event';
  value: Value | null;
  outlets: number;
}

/** What mappings publish for WebSocket clients, who subscribe to these as they do to features. */
export class NamedValues implements AddressedOutput {
  readonly all = new Map<string, NamedValue>();
  onEvent: ((path: string, value: Value) => void) | undefined;
  private sent = 0;

  async open(): Promise<void> {}

  async close(): Promise<void> {}

  status(): OutputStatus {
    return { state: 'open', target: '/ws', sent: this.sent };
  }

  outlet(path: string, kind: NamedValue['kind']): Outlet {
    const named = this.all.get(path) ?? { path, kind, value: null, outlets: 0 };
    named.outlets++;
    this.all.set(path, named);
    const set = (value: Value | null): void => {
      if (value !== null && value !== named.value) this.sent++;
      named.value = value;
    };
    return {
      set,
      finish: set,
      emit: (value) => {
        this.sent++;
        this.onEvent?.(path, value);
      },
      close: () => --named.outlets === 0 && this.all.delete(path),
    };
  }
}
