import { suggest } from '../../base/problem.ts';
import { takesMidi } from '../outputs/kinds.ts';
import type { OutputConfig } from '../outputs/schema.ts';
import { sceneSettings } from '../scenes/forms.ts';
import type { SceneMessage } from '../scenes/schema.ts';
import type { MappingSet } from '../schema.ts';
import { type Report, reportUnder } from './signal.ts';
import { checkAddress } from './target.ts';

type Key = keyof SceneMessage;

const MIDI_KINDS: Key[] = ['program', 'note', 'cc'];

function checkMessage(message: SceneMessage, type: OutputConfig['type'], report: Report): void {
  const given = (keys: Key[]): Key[] => keys.filter((key) => message[key] !== undefined);
  if (takesMidi(type)) {
    const [other] = given(['address', 'args', 'type']);
    if (other) report([other], `"${message.output}" is a MIDI output. Give a "program", a "note" or a "cc" instead.`);
    else if (given(MIDI_KINDS).length !== 1) report([], 'expected one of "program", "note", "cc" for a MIDI output.');
    else if (given(['program', 'value']).length === 2) report(['value'], 'cannot be used with "program". Remove it.');
    return;
  }
  const [midiKey] = given([...MIDI_KINDS, 'channel', 'value']);
  if (midiKey) report([midiKey], `"${message.output}" is not a MIDI output. Give an "address" and its "args".`);
  else if (message.address === undefined)
    report(['address'], 'is missing. Expected an address such as "/cue/3/start".');
  else checkAddress(message.address, type, reportUnder(report, 'address'));
  if (message.type && type !== 'osc') report(['type'], 'only OSC has types. Remove it.');
}

/** Checks that the messages which scenes send suit their outputs. */
export function checkSceneMessages(
  { scenes }: MappingSet,
  outputs: Record<string, OutputConfig>,
  report: Report,
): void {
  for (const [name, scene] of Object.entries(scenes))
    for (const [i, message] of (sceneSettings(scene).send ?? []).entries()) {
      const here = reportUnder(report, 'scenes', name, 'send', i);
      const fix = (): string => suggest(message.output, Object.keys(outputs)) || 'Add it under "outputs".';
      if (Object.hasOwn(outputs, message.output)) checkMessage(message, outputs[message.output].type, here);
      else here(['output'], `there is no output "${message.output}". ${fix()}`);
    }
}
