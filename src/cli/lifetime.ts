import type { Log } from '../base/problem.ts';
import type { Show } from '../show/show.ts';

/** A port that will not close must not keep the operator waiting. */
const EXIT_WITHIN_MS = 1000;
/** This many uncaught errors within the window mean that the show cannot continue. */
const MAX_ERRORS = 20;
const ERROR_WINDOW_MS = 10_000;

/** Handles signals and uncaught errors, so that no note is left sounding however the process ends. */
export function superviseShow(show: Show, close: (isClean: boolean) => Promise<unknown>, log: Log): void {
  let isExiting = false;
  const end = (code: number): void => {
    // One Ctrl-C arrives twice under `npm start`.
    if (isExiting) return;
    isExiting = true;
    setTimeout(() => process.exit(code), EXIT_WITHIN_MS);
    void Promise.allSettled([close(code === 0), show.stop()]).then(() => process.exit(code));
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.on(signal, () => end(0));
  process.on('exit', () => show.engine.mapper.release());

  let errorTimes: number[] = [];
  process.on('uncaughtException', (error) => {
    errorTimes = [...errorTimes.filter((time) => performance.now() - time < ERROR_WINDOW_MS), performance.now()];
    if (errorTimes.length >= MAX_ERRORS) {
      if (!isExiting) log.warn('The internal error keeps recurring, so Tutti is stopping.');
      return end(1);
    }
    if (errorTimes.length === 1)
      log.warn(
        `A fault in Tutti itself. All notes are released and the show goes on. Please report it:\n${error?.stack ?? error}`,
      );
    show.engine.mapper.panic();
  });
}
