import type { Log } from '../base/problem.ts';
import { startInBackground } from './background-process.ts';

/** Windows' ES_CONTINUOUS, ES_DISPLAY_REQUIRED and ES_SYSTEM_REQUIRED. They hold until the thread that set them ends. */
const STAY_AWAKE = 0x80000003;

/** The script has no double quotes (`[char]34` stands for them), because Windows programs unescape those differently. */
const windowsScript = (pid: number): string =>
  [
    "$ErrorActionPreference = 'Stop'",
    "$declaration = '[DllImport({0}kernel32.dll{0})] public static extern uint SetThreadExecutionState(uint flags);' -f [char]34",
    '$power = Add-Type -MemberDefinition $declaration -Name Power -Namespace Tutti -PassThru',
    `if ($power::SetThreadExecutionState(${STAY_AWAKE}) -eq 0) { exit 1 }`,
    `Wait-Process -Id ${pid}`,
  ].join('; ');

/** Each command watches Tutti's process id, so it ends with Tutti even when Tutti is killed and cannot clean up. */
const COMMANDS: Partial<Record<NodeJS.Platform, (pid: number) => string[]>> = {
  darwin: (pid) => ['caffeinate', '-d', '-i', '-w', String(pid)],
  win32: (pid) => ['powershell', '-NoProfile', '-NonInteractive', '-Command', windowsScript(pid)],
};

/** On macOS and Windows, stops the computer and its display from going to sleep for as long as this process runs. */
export function keepAwake(log: Log): void {
  const command = COMMANDS[process.platform]?.(process.pid);
  if (!command) return;
  startInBackground(command, { windowsHide: true }, (reason) =>
    log.warn(`Cannot keep the computer awake (${reason}). Turn sleep off in the system's power settings for the show.`),
  );
}
