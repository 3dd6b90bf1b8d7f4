import { type ConfigProblem, type Log, SILENT, UserError } from '../base/problem.ts';
import { checkDancers } from '../features/check.ts';
import { checkMappings } from '../mapping/check/mappings.ts';
import { formatPath } from './document.ts';
import { issueMessage, problemsIn } from './explain.ts';
import { type Config, configSchema } from './schema.ts';

const MAX_SHOWN = 20;

export type ProblemFormatter = (problem: ConfigProblem) => string;

const formatWithPath: ProblemFormatter = ({ path, message }) => `${formatPath(path) || 'the config'}: ${message}`;

export class ConfigError extends UserError {
  constructor(
    readonly problems: readonly ConfigProblem[],
    format: ProblemFormatter = formatWithPath,
  ) {
    const more = problems.length > MAX_SHOWN ? [`...and ${problems.length - MAX_SHOWN} more.`] : [];
    super([...problems.slice(0, MAX_SHOWN).map(format), ...more].join('\n'));
  }
}

function checkReferences(config: Config): ConfigProblem[] {
  const { sources, dancers, outputs } = config;
  const ownColumns = Object.values(sources).some(
    (source) =>
      source.type !== 'simulate' &&
      ['table', 'json', undefined].includes('format' in source ? source.format : undefined),
  );
  return [
    ...checkDancers(dancers).map((problem) => ({ ...problem, path: ['dancers', ...problem.path] })),
    ...checkMappings(config, outputs, { dancers, ownColumns, styles: Object.keys(config.styles) }),
  ];
}

/** Checks a config and fills in its defaults. Throws a `ConfigError` with every problem found; warnings go to the log. */
export function parseConfig(value: unknown, log: Log = SILENT, format: ProblemFormatter = formatWithPath): Config {
  const parsed = configSchema.safeParse(value, { error: issueMessage });
  if (!parsed.success) throw new ConfigError(problemsIn(parsed.error.issues), format);
  const problems = checkReferences(parsed.data);
  const errors = problems.filter(({ doubt }) => !doubt);
  if (errors.length > 0) throw new ConfigError(errors, format);
  for (const warning of problems) log.warn(format(warning));
  return parsed.data;
}
