import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { FieldsOf, ReplyOf, WatchableRouteName } from '../../../client/index.ts';
import { tutti } from './api.ts';

/** The latest reply of a route, which Tutti pushes whenever it changes while the component is mounted. */
export function useReply<Name extends WatchableRouteName>(
  name: Name,
  fields: FieldsOf<Name>,
): ReplyOf<Name> | undefined {
  const key = JSON.stringify([name, fields]);
  const latest = useSignal<{ key: string; reply: ReplyOf<Name> } | undefined>(undefined);
  useEffect(() => tutti.onReply(name, fields, (reply) => (latest.value = { key, reply })), [key]);
  return latest.value?.key === key ? latest.value.reply : undefined;
}
