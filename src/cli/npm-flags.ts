import type { Command } from 'commander';
import { UserError } from '../base/problem.ts';

/** These are settings of npm as well, so their variables prove nothing. Each is only used beside another flag. */
const NPM_SETTINGS = ['--tag', '--token'];

const variableOf = (flag: string): string => `npm_config_${flag.replace(/^--(no-)?/, '').replaceAll('-', '_')}`;

/**
 * Refuses to start if npm kept flags that were meant for Tutti. That happens when the `--` of `npm start -- --phones` is
 * forgotten, or dropped by PowerShell. npm then turns each flag into a variable and passes its value on as a plain
 * argument, so the command line cannot be put together again.
 */
export function rejectFlagsKeptByNpm(program: Command): void {
  const { env, argv } = process;
  if (env.npm_lifecycle_event !== 'start' || env.npm_package_name !== 'tutti-motion') return;
  if (argv.slice(2).some((arg) => arg.startsWith('--'))) return;
  const flags = new Set(program.commands.flatMap(({ options }) => options.flatMap(({ long }) => long ?? [])));
  const kept = [...flags].filter((flag) => !NPM_SETTINGS.includes(flag) && env[variableOf(flag)] !== undefined);
  if (kept.length === 0) return;
  throw new UserError(
    `npm did not pass ${kept.join(', ')} on to Tutti. Put "--" before the arguments, with the quotes, which PowerShell needs: npm start "--" ${kept[0]} ...`,
  );
}
