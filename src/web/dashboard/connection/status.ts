import { signal } from '@preact/signals';
import type { RequestArguments, RouteName, Status } from '../../../client/index.ts';
import { errorMessage, showError, tutti } from './api.ts';

/** Tutti pushes it whenever it changes. */
export const status = signal<Status | undefined>(undefined);
tutti.onStatus((latest) => (status.value = latest));

/** Resolves when `status` includes the effect of every request that has been answered. */
export const refreshStatus = (): Promise<void> => tutti.refresh();

type PathOf<Name> = Name extends `POST /api/${infer Path}` ? Path : never;
/** A command such as `scene`, or another POST route such as `takes/play`. */
export type ActionName = PathOf<RouteName>;

/** Posts a command and waits for the status that follows it. Any error is displayed as a notice. */
export async function command<Name extends ActionName>(
  name: Name,
  ...fields: RequestArguments<`POST /api/${Name}`>
): Promise<void> {
  errorMessage.value = undefined;
  await tutti.request(`POST /api/${name}`, ...fields).catch(showError);
  await refreshStatus();
}
