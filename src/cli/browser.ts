import { startInBackground } from './background-process.ts';

function openCommand(url: string): string[] | undefined {
  if (process.platform === 'darwin') return ['open', url];
  // `explorer` opens a folder if the URL contains `=`, and `start` needs a shell, which interprets `&` and `%`.
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler', url];
  // Without a display, xdg-open would take over the terminal with a text browser.
  return process.env.DISPLAY || process.env.WAYLAND_DISPLAY ? ['xdg-open', url] : undefined;
}

/** Opens a page in the user's browser, if there is one. The address is printed in any case, so failing is harmless. */
export function openInBrowser(url: string): void {
  const command = openCommand(url);
  if (command) startInBackground(command, { detached: true });
}
