#!/usr/bin/env node
import { existsSync, readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { codeOf, messageOf, suggest, UserError } from '../base/problem.ts';
import { EXAMPLES } from '../config/examples.ts';
import { rejectFlagsKeptByNpm } from './npm-flags.ts';
import {
  type Destination,
  formatOption,
  numberIn,
  oneOf,
  parseDestination,
  parseLed,
  parseOrigins,
  repeatable,
  withDecodeOptions,
} from './options.ts';
import { printable } from './terminal.ts';

const { version }: { version: string } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
);

// Each command's code is imported only when it runs, so that no command waits for another's libraries to load.
const program = new Command('tutti').description("Turns an ensemble's movement into music.").version(version);

program
  .command('run', { isDefault: true })
  .description('run a show; with no config and no source, run the demo with simulated dancers')
  .argument('[config]', "the show's JSON file")
  .option('--serial <path>', "read a serial port, instead of the config's sources (repeatable)", repeatable)
  .option('--phones', 'let phones and Wi-Fi sensors on the network join; the dashboard shows their QR code')
  .option('--usb', "read a Sensemble basestation, instead of the config's sources")
  .option(
    '--bluetooth <name>',
    "read a WAX9 over Bluetooth LE, instead of the config's sources (repeatable)",
    repeatable,
  )
  .option('--replay <file...>', "play recordings together, instead of the config's sources")
  .option('--simulate', "play the simulated ensemble, instead of the config's sources")
  .option('--baud <rate>', "the serial port's speed (default: 115200)", numberIn(50, 12_000_000, 'whole number'))
  .option('--speed <factor>', 'play faster or slower (default: 1)', numberIn(0.01, 100))
  .option('--loop', 'repeat the recordings')
  .option(
    '--osc <host:port>',
    'send every feature to this address over OSC (repeatable)',
    (text, all: Destination[] = []) => [...all, parseDestination(text)],
  )
  .option('--midi <name>', 'play on the MIDI port whose name contains this text; "Tutti" creates a virtual port')
  .option('--record <file>', 'write the samples to a sample table; an existing file is never overwritten')
  .option('--host <address>', 'the network address to listen on', '127.0.0.1')
  .option(
    '--port <port>',
    'the port for HTTP and WebSocket; 0 picks a free one',
    numberIn(0, 65535, 'whole number'),
    8440,
  )
  .addOption(
    new Option(
      '--token <text>',
      'the password for making changes from the network or from another origin (default: generated once and saved)',
    ).env('TUTTI_TOKEN'),
  )
  .option(
    '--allow-origin <origin>',
    'let pages from this website watch, such as https://visuals.example (repeatable)',
    parseOrigins,
  )
  .option('--fresh', 'start from the beginning instead of resuming after a crash')
  .option('--no-open', 'do not open a browser')
  .allowExcessArguments()
  .action(async (file, options, { args }: Command) => {
    // `run` is the default command, so a misspelt command arrives here as the name of a config.
    const commands = program.commands.map((command) => command.name());
    if (file && process.argv[2] === file && /^[a-z]+$/i.test(file) && !existsSync(file))
      throw new UserError(`"${file}" is neither a command nor a file. ${suggest(file, commands)}`);
    if (args.length > 1)
      throw new UserError(`Give only one config, not ${args.join(' and ')}. Recordings go after --replay.`);
    await (await import('./run.ts')).run(file, options);
  });

program
  .command('decode')
  .description('print recordings as one sample table')
  .argument('<file...>', 'recordings in any supported format; - is standard input')
  .action(async (files, options) => (await import('./decode.ts')).decode(files, options));

program
  .command('analyze')
  .description('print the features of recordings as CSV, a row for each frame')
  .argument('<file...>', 'recordings in any supported format; - is standard input')
  .option('--config <file>', 'take dancers, feature settings and mappings from a show')
  .option('--midi <file>', "render the show's MIDI, or without --config the thesis's piece, to a standard MIDI file")
  .option('--no-cues', "ignore the take's scene changes and holds, and begin in the show's first scene")
  .option('--audio <file>', "render the show's sound, or without --config the thesis's piece, to a WAV file")
  .addOption(new Option('--folder <folder>', "where the show's audio files are, if not beside --config").hideHelp())
  .option('--report <file>', 'write an HTML report with charts of the recording')
  .option('--select <glob>', 'print only these features, such as "/pair/**" (repeatable)', repeatable)
  .option('--bursts', "print each burst's mean, high-passed deviation and DFT instead")
  .option('--cutoff <hz>', 'the cutoff frequency of the high-pass filter for --bursts', numberIn(0.001, 10_000), 0.5)
  .action(async (files, options) => (await import('./analyze.ts')).analyze(files, options));

program
  .command('simulate')
  .description('print a simulated ensemble as a sample table')
  .option('--dancers <count>', 'the number of dancers, each with four sensors', numberIn(1, 500, 'whole number'), 5)
  .option('--seconds <length>', 'the length in seconds (default: the whole piece, once)', numberIn(0.01, 1e6))
  .option(
    '--seed <number>',
    'the random seed; each seed gives a different choreography',
    numberIn(0, 0xffffffff, 'whole number'),
    1,
  )
  .option('--sensor <id>', 'print only this sensor, such as sim2.leftArm')
  .addOption(formatOption('print the raw bytes that this device would send'))
  .option('--mode <mode>', "the device's output mode for --format, such as text or v1")
  .action(async (options) => (await import('./simulate.ts')).simulate(options));

program
  .command('init')
  .description('write a starter config')
  .argument('[file]', 'the file to write', 'show.json')
  .addOption(new Option('--from <example>', 'the example to start from').choices(EXAMPLES).default('starter'))
  .action(async (file, options) => (await import('./init.ts')).init(file, options));

program
  .command('check')
  .description('validate a config without opening any port')
  .argument('<config>')
  .action(async (file) => (await import('./check.ts')).check(file));

program
  .command('calibrate')
  .description("find sensors' offsets and slopes, from a recording of them lying still on each of their six sides")
  .argument('<file...>', 'recordings in any supported format; - is standard input')
  .option('--sensor <id>', 'calibrate only this sensor')
  .action(async (files, options) => (await import('./calibrate.ts')).calibrate(files, options));

program
  .command('devices')
  .description('list serial, USB and MIDI ports, or configure a device')
  .argument('[port]', 'the serial port of a WAX: identifies the device, and sends it any settings given')
  .option('--serial <path>', 'the same as the port argument')
  .option('--format <format>', 'wax3 or wax9, for a WAX that does not answer', oneOf(['wax3', 'wax9']))
  .option('--rate <hz>', 'WAX: the sample rate', numberIn(1, 3200))
  .option('--range <g>', "WAX: the accelerometer's range", numberIn(2, 16))
  .option(
    '--channel <channel>',
    'WAX3: the radio channel, which must be the same on transmitter and receiver',
    numberIn(11, 26, 'whole number'),
  )
  .option('--id <id>', "WAX3: the transmitter's number", numberIn(1, 254, 'whole number'))
  .option('--led <[node:]r,g,b>', 'Sensemble: set the LEDs, with each colour from 0 to 4', parseLed)
  .option(
    '--flash <write|read>',
    "Sensemble: log to the nodes' memory at 1 kHz, or print that log",
    oneOf(['write', 'read']),
  )
  .option('--accel-range <g>', "Sensemble: the nodes' full scale, for --flash read (default: 10)", numberIn(0.1, 1000))
  .option(
    '--gyro-range <deg/s>',
    "Sensemble: the gyroscopes' full scale, for --flash read (default: 1200)",
    numberIn(1, 100_000),
  )
  .action(async (port, options) => (await import('./devices.ts')).devices(port, options));

for (const command of program.commands)
  if (['run', 'decode', 'analyze', 'calibrate'].includes(command.name()))
    withDecodeOptions(command, 'the format of the data, if it is not detected');

function fail(message: string): never {
  process.stderr.write(`${printable(message)}\n`);
  process.exit(1);
}

process.stderr.on('error', () => {});
process.stdout.on('error', (error) => {
  // The program that reads the output has closed it, as `| head` does. That is not an error.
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
