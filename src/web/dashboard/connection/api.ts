import { signal } from '@preact/signals';

/** Reads the token from the URL that Tutti printed, stores it for this tab, and removes it from the address bar. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given === null) return sessionStorage.getItem('token') ?? '';
  history.replaceState(null, '', '/');
  sessionStorage.setItem('token', given);
  return given;
}

export const token = signal(takeToken());
token.subscribe((text) => sessionStorage.setItem('token', text));

/** The error from the latest action. It is displayed until the user dismisses it. */
export const errorMessage = signal<string | undefined>(undefined);

/** Tutti refused a change because it was based on an outdated config. */
export class ConflictError extends Error {}

export async function request<Reply>(path: string, options: RequestInit = {}): Promise<Reply> {
  const response = await fetch(`/api/${path}`, {
    ...options,
    headers: { ...options.headers, authorization: `Bearer ${token.value}` },
  }).catch(() => Promise.reject(new Error('Tutti did not answer, so the action may not have been carried out.')));
  const body = await response.json();
  if (!response.ok) throw new (response.status === 409 ? ConflictError : Error)(body.error);
  return body;
}

export const post = <Reply>(path: string, body: object): Promise<Reply> =>
  request(path, { method: 'POST', body: JSON.stringify(body) });

export function showError(error: unknown): void {
  errorMessage.value = error instanceof Error ? error.message : String(error);
}
