// The operator's commands for the cast.
import { suggest, UserError } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { foldName } from '../../features/core/paths.ts';
import type { Command } from '../../protocol/index.ts';
import type { Show } from '../show.ts';
import { isOnline, placeOfSender } from './report.ts';
import type { Sender } from './sender.ts';

const FLASH_DURATION: Seconds = 5;

export type CastCommand = Extract<Command, { type: 'dismiss' | 'admit' | 'closeCast' | 'flash' | 'countdown' }>;

interface Candidate {
  /** Absent for a sensor whose device is no longer known. */
  sender?: Sender;
  id: string;
  dancer: string;
  /** Other spellings: those of feature paths. */
  aliases: string[];
}

/** The sensors and waiting devices that a name stands for. An exact match goes before one in another case. */
function find(show: Show, name: string): Candidate[] {
  const { cast, engine, sensors } = show;
  engine.features.updateLayoutIfInvalid();
  const all: Candidate[] = [
    ...engine.layout.sensors.map(({ id, dancer, names }) => {
      const member = sensors.members.get(id);
      return { sender: member && cast.senderOf(member), id, dancer, aliases: [names.dancer, names.sensor] };
    }),
    ...cast
      .waiting(show.now())
      .map((sender) => ({ sender, id: sender.waitingId, dancer: placeOfSender(show, sender).dancer, aliases: [] })),
  ];
  const tests: ((candidate: Candidate) => boolean)[] = [
    ({ id, dancer }) => id === name || dancer === name,
    ({ aliases }) => aliases.includes(name),
    ({ id, dancer }) => [id, dancer].some((each) => foldName(each) === foldName(name)),
  ];
  const found = tests.map((test) => all.filter(test)).find((matches) => matches.length > 0);
  if (found || cast.roles.find(name)) return found ?? [];
  const known = [...new Set(all.flatMap(({ id, dancer }) => [dancer, id]))];
  throw new UserError(`There is no dancer or sensor "${name}". ${suggest(name, known)}`.trimEnd());
}

const sendersNamed = (show: Show, name: string): Sender[] => find(show, name).flatMap(({ sender }) => sender ?? []);

function dismiss(show: Show, name: string): void {
  const { cast, sensors, engine } = show;
  const found = find(show, name);
  // Spares go first, so that none takes over from a sensor that is dismissed with it.
  for (const { sender, id } of found.toReversed())
    if (sender) cast.dismiss(sender, isOnline(show, sender));
    else engine.forget(sensors.remove((member) => member.id === id));
}

function admit(show: Show, name: string | undefined): void {
  const { cast } = show;
  const named = name === undefined ? cast.waiting(show.now()) : sendersNamed(show, name);
  const keptOut = named.filter(({ waitsAs }) => waitsAs === 'newcomer' || (name && waitsAs === 'dismissed'));
  const chosen = keptOut.length > 0 ? keptOut : named.filter(({ waitingId }) => waitingId === name);
  for (const sender of chosen) cast.letIn(sender);
}

function flash(show: Show, name: string): void {
  const phones = sendersNamed(show, name).filter(({ identity }) => identity?.isPhonePage);
  if (phones.length === 0) throw new UserError(`"${name}" has no phone on Tutti's phone page, so nothing can flash.`);
  for (const phone of phones) phone.flashesUntil = show.now() + FLASH_DURATION;
}

/** Throws a `UserError` if the command names no one. */
export function runCastCommand(show: Show, command: CastCommand): void {
  const { cast, phones } = show;
  if (command.type === 'dismiss') dismiss(show, command.name);
  else if (command.type === 'admit') admit(show, command.name);
  else if (command.type === 'flash') flash(show, command.name);
  else if (command.type === 'countdown')
    phones.countDown(command.seconds, command.text ?? '', command.name ? sendersNamed(show, command.name) : undefined);
  else if (command.on) cast.close(show.now());
  else cast.admission.open();
  phones.update();
}
