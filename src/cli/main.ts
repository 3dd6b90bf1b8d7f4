#!/usr/bin/env node
import { existsSync, readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { codeOf, messageOf, suggest, UserError } from '../base/problem.ts';
import { EXAMPLES } from '../config/examples.ts';
import { rejectFlagsKeptByNpm } from './npm-flags.ts';
import {
  type Destination,
  destination,
  formatOption,
  led,
  numberIn,
  oneOf,
  repeatable,
  withDecodeOptions,
} from './options.ts';
import { printable } from './terminal.ts';

const { version }: { version: string } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
);

// Each command is loaded when it is called, so that none waits for the others' libraries.
const program = new Command('tutti').description("Turns an ensemble's movement into music.").version(version);

program
  .command('run', { isDefault: true })
  .description('serve a show; with no config and no source, the simulated ensemble')
  .argument('[config]', 'a show, in JSON')
  .option('--serial <path>', "read a serial port, in place of the config's sources (repeatable)", repeatable)
  .option('--phones', 'let phones and Wi-Fi sensors on the network join; the dashboard shows their QR code')
  .option('--usb', "read a Sensemble basestation, in place of the config's sources")
  .option(
    '--bluetooth <name>',
    "read a WAX9 over Bluetooth LE, in place of the config's sources (repeatable)",
    repeatable,
  )
  .option('--replay <file...>', "play recordings together, in place of the config's sources")
  .option('--simulate', "play the simulated ensemble, in place of the config's sources")
  .option('--baud <rate>', "the serial port's speed (default: 115200)", numberIn(50, 12_000_000, 'whole number'))
  .option('--speed <factor>', 'play faster or slower (default: 1)', numberIn(0.01, 100))
  .option('--loop', 'play the recordings again and again')
  .option('--osc <host:port>', 'send every feature there (repeatable)', (text, all: Destination[] = []) => [
    ...all,
    destination(text),
  ])
  .option('--midi <name>', 'play on the MIDI port with this in its name; "Tutti" makes a virtual one')
  .option('--record <file>', 'write the samples to a sample table; an existing file is never overwritten')
  .option('--host <address>', 'where to listen', '127.0.0.1')
  .option('--port <port>', 'for HTTP and WebSocket; 0 picks a free one', numberIn(0, 65535, 'whole number'), 8440)
  .addOption(
    new Option('--token <text>', 'needed for changes when --host is not loopback (default: one that is kept)').env(
      'TUTTI_TOKEN',
    ),
  )
  .option('--fresh', 'start from the beginning, even after a crash')
  .option('--no-open', 'do not open a browser')
  .allowExcessArguments()
  .action(async (file, options, { args }: Command) => {
    // Any word that is no command lands here, as the name of a config.
    const commands = program.commands.map((command) => command.name());
    if (file && process.argv[2] === file && /^[a-z]+$/i.test(file) && !existsSync(file))
      throw new UserError(`"${file}" is neither a command nor a file. ${suggest(file, commands)}`);
    if (args.length > 1)
      throw new UserError(`One config at a time, not ${args.join(' and ')}. Recordings go after --replay.`);
    await (await import('./run.ts')).run(file, options);
  });

program
  .command('decode')
  .description('print recordings as one sample table')
  .argument('<file...>', 'in any format; - is standard input')
  .action(async (files, options) => (await import('./decode.ts')).decode(files, options));

program
  .command('analyze')
  .description('print the features of recordings as CSV, a row for each frame')
  .argument('<file...>', 'in any format; - is standard input')
  .option('--config <file>', 'take dancers, feature settings and mappings from a show')
  .option('--midi <file>', "render the show's MIDI, or else the thesis's piece, to a standard MIDI file")
  .option('--report <file>', 'write a page of charts for the take')
  .option('--select <glob>', 'print only these features, such as "/pair/**" (repeatable)', repeatable)
  .option('--bursts', "print each burst's mean, high-passed deviation and DFT instead")
  .option('--cutoff <hz>', 'of the high-pass for --bursts', numberIn(0.001, 10_000), 0.5)
  .action(async (files, options) => (await import('./analyze.ts')).analyze(files, options));

program
  .command('simulate')
  .description('print a simulated ensemble as a sample table')
  .option('--dancers <count>', 'each with four sensors', numberIn(1, 500, 'whole number'), 5)
  .option('--seconds <length>', 'how long (default: the piece, once)', numberIn(0.01, 1e6))
  .option('--seed <number>', 'another seed is another choreography', numberIn(0, 0xffffffff, 'whole number'), 1)
  .option('--sensor <id>', 'only this sensor, such as sim2.leftArm')
  .addOption(formatOption("print a device's bytes"))
  .option('--mode <mode>', "which of that device's modes, such as text or v1")
  .action(async (options) => (await import('./simulate.ts')).simulate(options));

program
  .command('init')
  .description('write a starter config')
  .argument('[file]', 'its name', 'show.json')
  .addOption(new Option('--from <example>', 'which show to start from').choices(EXAMPLES).default('starter'))
  .action(async (file, options) => (await import('./init.ts')).init(file, options));

program
  .command('check')
  .description('validate a config, opening no port')
  .argument('<config>')
  .action(async (file) => (await import('./check.ts')).check(file));

program
  .command('calibrate')
  .description("find sensors' offsets and slopes, from a recording of them lying still on each of their six sides")
  .argument('<file...>', 'in any format; - is standard input')
  .option('--sensor <id>', 'only this sensor')
  .action(async (files, options) => (await import('./calibrate.ts')).calibrate(files, options));

program
  .command('devices')
  .description('list serial, USB and MIDI ports, or set a device up')
  .argument('[port]', 'the serial port of a WAX: shows what it is, and sends it any settings')
  .option('--serial <path>', 'the same as giving the port')
  .option('--format <format>', 'wax3 or wax9, for a WAX that does not answer', oneOf(['wax3', 'wax9']))
  .option('--rate <hz>', 'WAX: the sample rate', numberIn(1, 3200))
  .option('--range <g>', "WAX: the accelerometer's range", numberIn(2, 16))
  .option('--channel <channel>', 'WAX3: the radio channel, the same at both ends', numberIn(11, 26, 'whole number'))
  .option('--id <id>', "WAX3: the transmitter's number", numberIn(1, 254, 'whole number'))
  .option('--led <[node:]r,g,b>', 'Sensemble: light the nodes, each colour from 0 to 4', led)
  .option(
    '--flash <write|read>',
    "Sensemble: log to the nodes' memory at 1 kHz, or print that log",
    oneOf(['write', 'read']),
  )
  .option('--accel-range <g>', "Sensemble: the nodes' full scale, for --flash read (default: 10)", numberIn(0.1, 1000))
  .option('--gyro-range <deg/s>', 'the same for rotation (default: 1200)', numberIn(1, 100_000))
  .action(async (port, options) => (await import('./devices.ts')).devices(port, options));

for (const command of program.commands)
  if (['run', 'decode', 'analyze', 'calibrate'].includes(command.name()))
    withDecodeOptions(command, 'what the input holds, if it is not detected');

function fail(message: string): never {
  process.stderr.write(`${printable(message)}\n`);
  process.exit(1);
}

process.stderr.on('error', () => {});
process.stdout.on('error', (error) => {
  // The reader has all that it wants, as with `| head`.
  if (codeOf(error) === 'EPIPE') process.exit(0);
  fail(`error: cannot write the output (${messageOf(error)}). Check the space on the disk.`);
});

try {
  rejectFlagsKeptByNpm(program);
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  fail(error.message.replace(/^/gm, 'error: '));
}
