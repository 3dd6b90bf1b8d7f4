import { signal } from '@preact/signals';
import { connect } from '../../../client/index.ts';

/** Reads the token from the URL that Tutti printed, stores it for this tab, and removes it from the address bar. */
function takeToken(): string {
  const fields = new URLSearchParams(location.hash.slice(1));
  const given = fields.get('token');
  if (given === null) return sessionStorage.getItem('token') ?? '';
  history.replaceState(null, '', fields.has('view') ? `/#${fields.get('view')}` : '/');
  sessionStorage.setItem('token', given);
  return given;
}

/**
 * The dashboard's connection, through the same client that any other page can use. Its errors are not displayed,
 * because a lost connection has its own notice, and a chart says itself that its path matches nothing.
 */
export const tutti = connect(location.origin, { token: takeToken(), onError: () => {} });

/** The token of this tab, for a worker that makes its own connection. */
export const storedToken = (): string => sessionStorage.getItem('token') ?? '';

export function setToken(token: string): void {
  sessionStorage.setItem('token', token.trim());
  tutti.setToken(token);
}

/** The error from the latest action. It is displayed until the user dismisses it. */
export const errorMessage = signal<string | undefined>(undefined);

export function showError(error: unknown): void {
  errorMessage.value = error instanceof Error ? error.message : String(error);
}
