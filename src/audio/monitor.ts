// This file imports nothing, so that the dashboard can use it too.

type Outputs = Record<string, { type?: string; port?: unknown }>;

/**
 * Whether the page plays an output. It plays every `audio` output. Unless the user has chosen, it also plays a MIDI
 * output that has no port, and all MIDI outputs of a show that has no `audio` output. Otherwise a note would be heard
 * both from its synthesizer and from the page.
 */
export function isHeard(name: string, outputs: Outputs, chosen: Record<string, boolean>): boolean {
  const { type, port } = outputs[name] ?? {};
  if (type !== 'midi') return type === 'audio';
  if (Object.hasOwn(chosen, name)) return chosen[name];
  return port === false || !Object.values(outputs).some((output) => output.type === 'audio');
}
