import { access, constants, writeFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { messageOf, nearest, UserError, writeError } from '../base/problem.ts';
import { resolveInShow } from '../config/allowed-paths.ts';
import { examplePath } from '../config/examples.ts';
import { loadConfig } from '../config/load.ts';
import { parseConfig } from '../config/parse.ts';
import type { Config } from '../config/schema.ts';
import { Engine, type EngineListener } from '../engine/engine.ts';
import { predictLayout } from '../engine/predict-layout.ts';
import { clashesIn } from '../features/core/clashes.ts';
import type { Layout } from '../features/core/layout.ts';
import { templatesFor, whyNoFeature } from '../features/lookup.ts';
import { readCue } from '../ingest/cue-rows.ts';
import type { FileOptions } from '../ingest/files/file.ts';
import { nameOf } from '../ingest/files/file-ref.ts';
import { readMarkers } from '../ingest/files/markers.ts';
import { type Survey, survey } from '../ingest/files/survey.ts';
import { readTakeInWorker } from '../ingest/files/take-thread.ts';
import { sensorsConvertedBy } from '../ingest/physics/declared-units.ts';
import { audioFilesIn } from '../mapping/audio/files.ts';
import { unknownSceneWarning } from '../mapping/scenes/cue-router.ts';
import { sceneSettings } from '../mapping/scenes/forms.ts';
import { Rehearsal } from '../report/rehearsal.ts';
import { readAudioFiles } from './audio-files.ts';
import { printBursts } from './bursts.ts';
import { FeatureTable } from './feature-table.ts';
import { rereadable } from './inputs.ts';
import { Progress } from './progress.ts';
import { Render } from './render.ts';
import { readStyles } from './styles.ts';
import { log, print } from './terminal.ts';

export interface AnalyzeOptions extends FileOptions {
  bursts?: boolean;
  cutoff: number;
  config?: string;
  select?: string[];
  midi?: string;
  audio?: string;
  /** Where the paths of the show's audio files start, if not at the config's folder. */
  folder?: string;
  report?: string;
  /** False to ignore the take's scene changes and holds. */
  cues?: boolean;
}

/** The paths that the globs select, in the order given. */
function columnsOf(layout: Layout, globs: string[]): string[] {
  const paths = globs.flatMap((glob) => {
    const features = layout.select([glob]);
    if (features.length > 0) return features.map(({ path }) => path);
    const near = nearest(
      glob,
      layout.features.map(({ path }) => path),
    );
    const why =
      glob.startsWith('/pair/') && layout.pairs.length === 0
        ? 'pairs need two dancers, and this take has one.'
        : undefined;
    throw new UserError(
      `--select: ${whyNoFeature(glob) ?? why ?? `nothing in this take matches "${glob}". Did you mean "${near}"?`}`,
    );
  });
  return [...new Set(paths)];
}

/** Whether a glob selects the same features whoever dances, as `/ensemble/*` does. */
function isOfAnyCast(glob: string): boolean {
  const templates = templatesFor(glob);
  return (
    /^\/(ensemble|music)\//.test(glob) && templates.length > 0 && templates.every(({ path }) => !path.includes('{'))
  );
}

function tableFor(whole: Survey | undefined, config: Config, select: string[]): FeatureTable {
  const sensors = [...(whole?.sensors ?? [])].filter(([id]) => !whole?.inputs.has(id));
  const layout = predictLayout(config, sensors, whole?.inputs.values() ?? []);
  return new FeatureTable(columnsOf(layout, select));
}

/** Damaged markers are no reason to give up the analysis. */
const markersOf = (take: string): ReturnType<typeof readMarkers> =>
  readMarkers(take).catch((error) => {
    log.warn(messageOf(error));
    return [];
  });

export async function analyze(
  paths: string[],
  { config: named, select, midi, audio, folder, report, cues = true, ...options }: AnalyzeOptions,
): Promise<void> {
  const file = named ?? ((midi ?? audio) === undefined ? undefined : examplePath('sensemble'));
  const loaded = file ? await loadConfig(file, log) : undefined;
  const config = loaded?.config ?? parseConfig({ version: 1 });
  const soundFolder = folder ?? dirname(file ?? '');
  const soundFiles = audioFilesIn(config);
  const soundPaths = soundFiles.map((use) => resolveInShow(soundFolder, use.file));
  for (const output of [midi, audio, report])
    if (
      output !== undefined &&
      [...paths, file, ...soundPaths].some((path) => path && resolve(path) === resolve(output))
    )
      throw new UserError(`${output} is also an input, and would be overwritten. Give the output another name.`);
  options.asWritten = sensorsConvertedBy(config.calibration);
  const inputs = await rereadable(paths);
  if (options.bursts) return printBursts(inputs, options, options.cutoff);
  // Someone who asks for a file does not want their terminal filled as well.
  const prints = select ?? ((midi ?? audio ?? report) === undefined || !process.stdout.isTTY);
  // Rows on the terminal are their own sign of progress.
  const progress =
    process.env.TUTTI_PROGRESS || (process.stderr.isTTY && !(prints && process.stdout.isTTY))
      ? new Progress()
      : undefined;
  // The columns must be known before the first row, and the length for a share, so the take is read through once.
  const needsCast = !select?.every(isOfAnyCast);
  const whole = (prints && needsCast) || progress ? await survey(inputs, options, progress?.reading) : undefined;
  const table = prints ? tableFor(whole, config, select ?? ['/**']) : undefined;
  const render = (midi ?? audio) === undefined ? undefined : new Render(midi, config, () => engine.mapper.time);
  // Without --audio only tracks with a tempo matter, because /music/* stops where they end.
  const toRead = soundFiles.filter(
    ({ kind, scene = '' }) =>
      audio !== undefined || (kind === 'track' && sceneSettings(config.scenes[scene]).track?.bpm),
  );
  const sounds = await readAudioFiles(toRead, soundFolder, loaded?.show ?? String);
  const mix =
    audio === undefined ? undefined : await (await import('./audio-render.ts')).AudioRender.open(audio, config, sounds);
  const rehearsal = report === undefined ? undefined : new Rehearsal(config.features.rate);
  const needed = render || rehearsal ? undefined : table?.paths;

  const listener: EngineListener = {
    layout: (layout) => table?.layout(layout),
    frame(time, values) {
      table?.frame(time, values);
      rehearsal?.frame(time, values, engine);
    },
    tick(time) {
      render?.tick(time);
      mix?.tick(time);
    },
  };
  const engine: Engine = new Engine(config, listener, render?.outputs, { select: needed });
  engine.learn(await readStyles(loaded));
  engine.mapper.audio.durations = sounds.durations;
  if (render) mix?.listenTo(engine.mapper, render.outputs);
  await render?.open();
  engine.mapper.cueRouter.follow(cues);
  engine.mapper.cueRouter.onUnknownScene = (name) => render && log.warn(unknownSceneWarning(name));
  let hasBegun = false;
  // Fails now, and not after an hour's work, if the report cannot be written.
  if (report !== undefined)
    await access(dirname(report), constants.W_OK).catch((error) => Promise.reject(writeError(report, error)));
  for await (const batch of readTakeInWorker(inputs, { ...options, log, onFile: rehearsal?.dropouts.onFile })) {
    for (const sample of batch) {
      // A take's first rows may name another scene than the show's first, whose messages are then not wanted.
      if (!hasBegun && !readCue(sample)) {
        hasBegun = true;
        engine.mapper.cues.begin();
      }
      engine.push(sample);
    }
    rehearsal?.addSamples(batch);
    progress?.analysing(batch[batch.length - 1].time, whole?.duration ?? 0);
    await table?.drain(print);
  }
  engine.end();
  progress?.end();
  for (const clash of clashesIn(engine.layout)) log.warn(clash);
  const markers = (midi ?? report) === undefined ? [] : await markersOf(paths[0]);
  await render?.write(markers);
  mix?.finish();
  await table?.drain(print, true);
  if (report === undefined || !rehearsal) return;
  const { reportPage } = await import('../report/page.ts');
  const page = reportPage(
    rehearsal,
    inputs.map((input) => basename(nameOf(input))),
    markers,
  );
  await writeFile(report, page).catch((error) => Promise.reject(writeError(report, error)));
  log.info(`Wrote ${report}.`);
}
