import { setTimeout as sleep } from 'node:timers/promises';
import { excerpt, messageOf, UserError } from '../../../base/problem.ts';
import { openSerialLine } from './serial-line.ts';

export interface WaxSettings {
  rate?: number;
  /** Of the accelerometer, in g. */
  range?: number;
  channel?: number;
  id?: number;
}

type WaxModel = 'wax3' | 'wax9';

const ANSWER_WITHIN_MS = 1000;
/** A reply is complete once the device has been quiet this long. */
const QUIET_MS = 100;

function choice(flag: string, value: number, allowed: number[], kind: string): number {
  if (allowed.includes(value)) return allowed.indexOf(value);
  throw new UserError(`A ${kind} has no --${flag} ${value}. Choose from: ${allowed.join(', ')}.`);
}

function wax3Commands({ rate, range, channel, id }: WaxSettings, isReceiver: boolean): string[] {
  if (isReceiver && (rate ?? range ?? id) !== undefined)
    throw new UserError('This is a receiver, which only has a --channel. Plug in the transmitter to set the rest.');
  const commands = [channel && `CHANNEL=${channel}`, id && `DEVICE=${id}`].filter(
    (command) => typeof command === 'string',
  );
  if (rate === undefined && range === undefined) return commands;
  if (rate === undefined || range === undefined)
    throw new UserError('A WAX3 takes its rate and range as one setting. Give both, such as --rate 100 --range 16.');
  const code =
    7 + choice('rate', rate, [12.5, 25, 50, 100, 200], 'WAX3') + 64 * choice('range', range, [16, 8, 4, 2], 'WAX3');
  // A packet holds 20 samples, so above 100 Hz they must go out twice as often. The unit is 4 us.
  return [`RATE=${code}`, ...(rate > 100 ? ['TRANINT=15625'] : []), ...commands];
}

function wax9Commands({ rate, range, channel, id }: WaxSettings): string[] {
  if ((channel ?? id) !== undefined) throw new UserError('A WAX9 has no --channel or --id. It is known by its name.');
  if (rate !== undefined && !(Number.isInteger(rate) && rate <= 400))
    throw new UserError(`A WAX9 has no --rate ${rate}. Choose a whole number up to 400.`);
  if (range !== undefined) choice('range', range, [2, 4, 8], 'WAX9');
  const commands = [rate && `RATE X 1 ${rate}`, range && `RATE A 1 ${(rate ?? 0) > 200 ? 400 : 200} ${range}`];
  return commands.filter((command) => typeof command === 'string');
}

/**
 * Finds out what kind of WAX is on a port, and sends it settings.
 * @returns The conversation, for the user to read.
 */
export async function setUpWax(path: string, settings: WaxSettings, given?: WaxModel): Promise<string[]> {
  let received = '';
  const data = (chunk: Buffer): void => {
    received = (received + chunk.toString('latin1')).slice(-65536);
  };
  const line = await openSerialLine(path, 115200, { data, lost: () => {} }).catch((error: unknown) => {
    throw new UserError(`Serial port ${path} did not open: ${messageOf(error)}.`);
  });
  const ask = async (command: string): Promise<string[]> => {
    received = '';
    line.write(`\r\n${command}\r\n`);
    for (
      let [waited, before] = [0, ''];
      waited < ANSWER_WITHIN_MS && (received === '' || received !== before);
      waited += QUIET_MS
    ) {
      before = received;
      await sleep(QUIET_MS);
    }
    // A receiver goes on passing packets between its replies.
    return received.split(/[\r\n\xc0]+/).filter((text) => /^[A-Z][ -~]+$/.test(text));
  };

  try {
    const identity = given === 'wax9' ? undefined : (await ask('ID')).find((text) => text.startsWith('ID=WAX'));
    const block = identity || given === 'wax3' ? [] : await ask('SETTINGS');
    const kind = given ?? (identity ? 'wax3' : block.some((text) => text.startsWith('WAX9')) ? 'wax9' : undefined);
    if (!kind)
      throw new UserError(
        `No WAX answered on ${path}. Check the port, or name the device with --format wax3 or --format wax9.`,
      );
    const commands =
      kind === 'wax3' ? wax3Commands(settings, identity?.startsWith('ID=WAX-r') === true) : wax9Commands(settings);
    const conversation = identity ? [identity] : commands.length > 0 ? [] : block;
    for (const command of commands) {
      const answer = await ask(command);
      const refusal = answer.find((text) => text.startsWith('ERROR'));
      if (refusal)
        throw new UserError(
          `The device refused ${command}: ${excerpt(refusal)}. Check that it is a ${kind.toUpperCase()}.`,
        );
      conversation.push(
        `> ${command}`,
        ...(answer.length > 0 ? answer : ['(no answer: the setting may not have been taken)']),
      );
    }
    return conversation;
  } finally {
    await line.close();
  }
}
