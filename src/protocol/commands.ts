import { z } from 'zod';

const command = <const Type extends string, Fields extends z.ZodRawShape>(
  type: Type,
  summary: string,
  fields: Fields,
) => z.strictObject({ type: z.literal(type), ...fields }).describe(summary);

const name = z.string().min(1).max(256);
const seconds = z.number().min(0);
const on = z.boolean().default(true);
const who = name.describe('A dancer, a sensor, or the id of a waiting device.');
const mapping = name.describe('The name of a mapping, or its id, such as `mappings/0`.');

/**
 * The operator's commands. Each is `POST /api/<type>`, a WebSocket message, `/tutti/<type>` by OSC, and a method of the
 * client's `commands`. OSC gives the fields as arguments, in this order. `ShowController.run` carries them out.
 */
export const COMMANDS = [
  command('panic', 'Ends every note.', {}),
  command('zero', 'Makes the present direction the heading of 0.', {
    name: name.optional().describe('A dancer or a sensor. Without it, everyone.'),
  }),
  command('scene', 'Switches to a scene.', { name }),
  command('go', 'Plays the next scene, if there is one. Two within half a second count as one.', {}),
  command('back', 'Plays the scene before, if there is one.', {}),
  command('hold', 'Ends every note and keeps every mapping silent, or releases that hold.', { on }),
  command('lock', 'Refuses every request that would edit the show, open another or play a take, or unlocks it.', {
    on,
  }),
  command('volume', 'Sets the master volume of the sound that the page plays.', {
    value: z.number().min(0).max(1).describe('The position of a fader: 1 is full, and 0.5 is 12 dB down.'),
  }),
  command('rewind', "Plays the scene's track and loops from their beginning, or from a later time.", {
    seconds: seconds.max(86_400).default(0),
  }),
  command('follow', 'Follows the scene changes and holds of the take that plays, or overrides them.', { on }),
  command('dismiss', 'Removes a dancer or a sensor. One that is still sending stays out until it is admitted.', {
    name: who,
  }),
  command('admit', "Lets a waiting device play, or without a name every newcomer. A spare's id makes it take over.", {
    name: who.optional(),
  }),
  command('closeCast', 'Makes new devices wait until they are admitted, or opens the cast again.', { on }),
  command('flash', 'Makes a phone flash for five seconds, so that it can be found.', { name: who }),
  command('countdown', 'Shows a countdown on every phone, or on those of one dancer. 0 seconds ends it.', {
    seconds: seconds.max(3600),
    text: z.string().max(80).optional(),
    name: who.optional(),
  }),
  command('mute', 'Mutes or unmutes a mapping.', { mapping, on }),
  command('solo', 'Solos a mapping, or ends its solo.', { mapping, on }),
  command('freeze', 'Stops "auto" ranges from learning, in one mapping or in all.', {
    on,
    mapping: mapping.optional(),
  }),
  command('record', "Starts or stops recording a take in the show's folder.", { on }),
  command('pause', 'Pauses or resumes a replay.', { on }),
  command('seek', 'Moves a replay to a position.', { seconds }),
  command('loop', 'Repeats a part of a replay. With neither field, the loop ends.', {
    from: seconds.optional(),
    to: seconds.optional(),
  }),
  command('eject', "Goes back from a take or an uploaded recording to the show's sources.", {}),
  command('mark', 'Adds a marker to the take that is being recorded, or else played.', {
    name: z.string().min(1).max(64).optional(),
  }),
  command('input', "Moves a musician's control.", { name, value: z.number().min(-1e12).max(1e12) }),
] as const;

export const Command = z.discriminatedUnion('type', COMMANDS);
/** A command with its defaults filled in. */
export type Command = z.output<typeof Command>;
export type CommandName = Command['type'];
/** What the sender of a command gives. */
export type CommandFields<Name extends CommandName> = Omit<Extract<z.input<typeof Command>, { type: Name }>, 'type'>;
