import { PLACEHOLDER } from '../../features/core/paths.ts';
import { templatesFor } from '../../features/lookup.ts';
import { FILE_KINDS } from '../audio/schema.ts';
import { hasThreshold } from '../gate.ts';
import { sendsOnce } from '../routes/address.ts';
import {
  CHANNEL_CONTROLS,
  type ChannelControl,
  type MappingConfig,
  PARAMETERS,
  type ParameterName,
  type TargetConfig,
} from '../schema.ts';
import { globsOf, isList } from '../signal/schema.ts';
import { TRIGGER_KEYS } from '../trigger-keys.ts';
import {
  type CheckContext,
  checkNumber,
  checkPlaceholders,
  checkSignal,
  isEvent,
  type Report,
  reportUnder,
  textFeatureIn,
} from './signal.ts';

type Key = keyof TargetConfig;

const ADDRESS = /^(\/[^/\s#*,?[\]{}\P{ASCII}\p{Cc}]+)+$/u;
/** These paths became features after the first release. A show that publishes to one gets a warning, not an error. */
const FORMERLY_FREE_PATHS = /^\/(input|music|show)\/|\/(ahead|accent|energy)$/;
/** The keys that go with a note on any output, and those that only MIDI has. */
const ANY_NOTE_KEYS: Key[] = [
  'velocity',
  'durationMs',
  'quantize',
  'maxWaitMs',
  'voices',
  'transpose',
  'spread',
  'volume',
  'stepMs',
];
const NOTE_KEYS: Key[] = [...ANY_NOTE_KEYS, 'channel', 'sound', 'pan', 'expression'];
const PATTERN_KEYS: Key[] = ['pattern', 'count'];
/** Each kind of MIDI target, and the keys that go with it. */
const MIDI_KINDS = new Map<Key, Key[]>([
  ['note', [...NOTE_KEYS, ...PATTERN_KEYS]],
  ['phrases', NOTE_KEYS],
  ['cc', ['channel', 'bits']],
  ['bend', ['channel']],
  ['pressure', ['channel']],
  ['program', ['channel']],
  ['clock', []],
]);

export const unexpectedKeys = (to: TargetConfig, allowed: Key[]): Key[] =>
  (Object.keys(to) as Key[]).filter((key) => !allowed.includes(key));

export function refuseTriggers(mapping: MappingConfig, what: string, report: Report): void {
  const key = TRIGGER_KEYS.find((each) => mapping[each] !== undefined);
  if (key && !isEvent(mapping))
    report([key], `${what} follows its signal and has no trigger. Remove "${key}", or use "when".`);
}

export function refuseList(mapping: MappingConfig, report: Report): void {
  if (isList(mapping)) report(['from'], 'is a list, and this target takes one value. Add "combine".');
}

export function checkCueTarget(mapping: MappingConfig, report: Report): void {
  const kind = mapping.to.command ? 'command' : 'scene';
  for (const key of unexpectedKeys(mapping.to, [kind]))
    report(['to', key], `cannot be used with "${kind}". Use two mappings.`);
  refuseList(mapping, report);
}

/** Checks the signals in a MIDI or note target, and the keys that depend on one another. */
function checkParameters(mapping: MappingConfig, context: CheckContext, report: Report): void {
  const { to } = mapping;
  for (const key of Object.keys({ ...PARAMETERS, ...CHANNEL_CONTROLS }) as (ParameterName | ChannelControl)[]) {
    const given = to[key];
    if (typeof given === 'object' && !Array.isArray(given)) checkNumber(given, context, reportUnder(report, 'to', key));
  }
  if (to.note === undefined && !to.phrases) return;
  if (to.pattern && Array.isArray(to.note))
    report(['to', 'note'], 'a pattern takes its notes from the harmony. Give one pitch for it to play around.');
  if (to.count !== undefined && !to.pattern) report(['to', 'count'], 'only applies to a "pattern". Remove it.');
  if (to.stepMs !== undefined && !to.phrases && to.pattern !== 'arpeggio')
    report(['to', 'stepMs'], 'cannot be used with "note", unless its "pattern" is "arpeggio". Remove it.');
  if (to.maxWaitMs !== undefined && !to.quantize)
    report(['to', 'maxWaitMs'], 'only applies with "quantize". Add that.');
}

/** Checks notes that are sent to addresses, as an instrument's are by OSC. */
function checkAddressedNotes(mapping: MappingConfig, type: string, context: CheckContext, report: Report): void {
  const { to } = mapping;
  const allowed: Key[] = ['output', 'address', 'velocityAddress', 'type', 'note', 'phrases'];
  for (const key of unexpectedKeys(to, [...allowed, ...ANY_NOTE_KEYS, ...PATTERN_KEYS]))
    report(['to', key], `cannot be used with notes to "${to.output}", which is not a MIDI output. Remove it.`);
  refuseList(mapping, report);
  checkParameters(mapping, context, report);
  for (const key of ['address', 'velocityAddress'] as const) {
    const [address, here] = [to[key], reportUnder(report, 'to', key)];
    if (address !== undefined && checkPlaceholders(address, context, here))
      checkAddress(address, type, here, address.replace(PLACEHOLDER, 'x'));
  }
}

export function checkAddressTarget(mapping: MappingConfig, type: string, context: CheckContext, report: Report): void {
  const { to } = mapping;
  if ((to.note ?? to.phrases) !== undefined && (to.address ?? to.velocityAddress) !== undefined) {
    checkAddressedNotes(mapping, type, context, report);
    return;
  }
  for (const key of unexpectedKeys(to, ['output', 'address', 'args', 'type']))
    report(['to', key], `"${to.output}" is not a MIDI output. Give an "address", or choose a MIDI output.`);
  if (to.type && type !== 'osc') report(['to', 'type'], 'only OSC has types. Remove it.');
  if (to.args && type !== 'osc') report(['to', 'args'], 'only OSC has arguments. Remove it.');
  to.args?.forEach((given, i) => {
    if (typeof given === 'object') checkSignal(given, context, reportUnder(report, 'to', 'args', i));
  });
  if (isList(mapping) && to.args && !to.args.includes(true))
    report(['to', 'args'], 'leaves out the list in "from". Add true where its values go.');
  if (isList(mapping)) refuseTriggers(mapping, 'a list', report);
  else if (!hasThreshold(mapping) && !mapping.on && !sendsOnce(mapping))
    refuseTriggers(mapping, 'without a threshold or "on", an address', report);
  const here = reportUnder(report, 'to', 'address');
  if (to.address === undefined) {
    here([], 'is missing. Expected an address such as "/mix/{dancer}/gain".');
    return;
  }
  if (checkPlaceholders(to.address, context, here))
    checkAddress(to.address, type, here, to.address.replace(PLACEHOLDER, 'x'));
}

/** @param example The address with its placeholders filled in. */
export function checkAddress(address: string, type: string, report: Report, example = address): void {
  if (!ADDRESS.test(example))
    report(
      [],
      `expected an address such as "/mix/gain": it begins with /, and is ASCII without spaces or any of # * , ? [ ].`,
    );
  else if (type === 'ws' && templatesFor(example).length > 0)
    report(
      [],
      `"${address}" is a feature's own path. Choose another, such as "/mix${address}".`,
      FORMERLY_FREE_PATHS.test(example),
    );
}

export function checkMidiTarget(mapping: MappingConfig, type: string, context: CheckContext, report: Report): void {
  const { to } = mapping;
  const kinds = [...MIDI_KINDS.keys()].filter((key) => to[key] !== undefined);
  const [kind] = kinds;
  const output = type === 'audio' ? 'an audio output' : 'a MIDI output';
  const choices = [...MIDI_KINDS.keys(), ...(type === 'audio' ? FILE_KINDS : [])];
  if (to.address !== undefined)
    report(['to', 'address'], `"${to.output}" is ${output}. Give a "cc" or a "note" instead.`);
  else if (kinds.length !== 1) report(['to'], `expected one of "${choices.join('", "')}" for ${output}.`);
  if (to.address !== undefined || kinds.length !== 1) return;

  for (const key of unexpectedKeys(to, ['output', kind, ...(MIDI_KINDS.get(kind) ?? [])]))
    report(['to', key], `cannot be used with "${kind}". Remove it.`);
  refuseList(mapping, report);
  const isContinuous = !['note', 'phrases', 'program'].includes(kind);
  if (isContinuous) refuseTriggers(mapping, `"${kind}"`, report);
  if ((isContinuous || to[kind] === true) && textFeatureIn(mapping))
    report(['from'], `${textFeatureIn(mapping)} is a name, and MIDI needs a number. Add a "lookup".`);
  if (to.bits === 14 && typeof to.cc === 'number' && to.cc > 31)
    report(['to', 'cc'], 'only controllers 0 to 31 have 14 bits. Choose one of those.');
  if (to.clock && !mapping.out && !mapping.lookup && !globsOf(mapping).every((glob) => glob.endsWith('/tempo')))
    report(['from'], 'a clock needs beats a minute. Use "/ensemble/tempo", or give an "out" such as [60, 140].');
  checkParameters(mapping, context, report);
}
