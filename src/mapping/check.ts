import type { Template } from '../features/catalogue.ts';
import { checkGlob, type Expected } from '../features/check.ts';
import { templatesFor } from '../features/lookup.ts';
import { fillIn, PLACEHOLDER, parseGlob } from '../features/paths.ts';
import { type ConfigProblem, type JsonPath, suggest } from '../problem.ts';
import { type MappingConfig, type OutputConfig, PARAMETERS, type ParameterName, type SignalConfig } from './schema.ts';

type Report = (path: JsonPath, message: string, doubt?: boolean) => void;
type Outputs = Record<string, OutputConfig>;

const PARAMETER_NAMES = Object.keys(PARAMETERS) as ParameterName[];
const ADDRESS = /^(\/[^/\s#*,?[\]{}\P{ASCII}\p{Cc}]+)+$/u;

const placeholdersIn = (text: string): string[] => [...text.matchAll(PLACEHOLDER)].map(([, name]) => name);

/** The names that every feature a mapping can match has. A sensor's features also know who wears it, and where. */
function namesOf(templates: Template[]): string[] {
  const lists = templates.map(({ path }) =>
    path.startsWith('/sensor/') ? ['dancer', 'limb', ...placeholdersIn(path)] : placeholdersIn(path),
  );
  return (lists[0] ?? ['sensor', 'dancer', 'limb']).filter((name) => lists.every((list) => list.includes(name)));
}

/** What the schema cannot see: that each mapping's features can exist, and that its target suits its output. */
export function checkMappings(mappings: MappingConfig[], outputs: Outputs, expected: Expected): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const under =
    (...base: JsonPath): Report =>
    (path, message, doubt) =>
      void problems.push({ path: [...base, ...path], message, doubt });

  for (const [name, output] of Object.entries(outputs))
    if (output.type === 'osc')
      output.publish.forEach((glob, i) => void exists(glob, expected, under('outputs', name, 'publish', i)));
  mappings.forEach((mapping, i) => {
    const report = under('mappings', i);
    const canExist = exists(mapping.from, expected, under('mappings', i, 'from'));
    const output = Object.hasOwn(outputs, mapping.to.output) ? outputs[mapping.to.output] : undefined;
    const known = suggest(mapping.to.output, Object.keys(outputs)) || 'Add it under "outputs".';
    if (!output) report(['to', 'output'], `there is no output "${mapping.to.output}". ${known}`);
    if (!output || !canExist) return;
    checkThresholds(mapping, report);
    if (output.type === 'midi') checkMidiTarget(mapping, expected, report);
    else checkAddressTarget(mapping, output.type, report);
  });
  return problems;
}

function exists(glob: string, expected: Expected, report: Report): boolean {
  const verdict = checkGlob(glob, expected);
  if (verdict) report([], verdict.message, verdict.doubt);
  return !verdict || verdict.doubt === true;
}

const nameIn = (glob: string): Template | undefined => templatesFor(glob).find(({ kind }) => kind === 'name');

function checkThresholds({ above, below, hysteresis, to }: MappingConfig, report: Report): void {
  if (above !== undefined && below !== undefined && above >= below)
    report(['below'], `no value is both above ${above} and below ${below}. Swap them, or use two mappings.`);
  if (to.cc !== undefined && (above ?? below ?? hysteresis) !== undefined)
    report(
      [above === undefined ? (below === undefined ? 'hysteresis' : 'below') : 'above'],
      'a controller follows its signal and has no threshold. Remove it, or narrow "in".',
    );
}

function checkAddressTarget(mapping: MappingConfig, type: 'osc' | 'ws', report: Report): void {
  const { from, to } = mapping;
  for (const key of PARAMETER_NAMES)
    if (to[key] !== undefined)
      report(['to', key], `"${to.output}" is not a MIDI output. Give an "address", or choose a MIDI output.`);
  const scaling = (['in', 'out', 'above', 'below'] as const).find((key) => mapping[key] !== undefined);
  if (scaling && nameIn(from)) report([scaling], `${nameIn(from)?.path} is a name, not a number. Remove "${scaling}".`);
  if (to.address === undefined) {
    report(['to', 'address'], 'is missing. Expected an address such as "/mix/{dancer}/gain".');
    return;
  }

  const names = namesOf(templatesFor(from));
  const example = fillIn(to.address, Object.fromEntries(names.map((name) => [name, 'x'])));
  if (!checkPlaceholders(to.address, names, from, (message) => report(['to', 'address'], message))) return;
  if (!ADDRESS.test(example))
    report(
      ['to', 'address'],
      `expected an address such as "/mix/gain": it begins with /, and is ASCII without spaces or any of # * , ? [ ].`,
    );
  else if (type === 'ws' && /^\/(sensor|dancer|pair|ensemble)\//.test(example) && templatesFor(example).length > 0)
    report(['to', 'address'], `"${to.address}" is a feature's own path. Choose another, such as "/mix${to.address}".`);
}

function checkPlaceholders(text: string, names: string[], from: string, report: (message: string) => void): boolean {
  const stranger = placeholdersIn(text).find((name) => !names.includes(name));
  if (stranger === undefined) return true;
  const known =
    suggest(
      `{${stranger}}`,
      names.map((name) => `{${name}}`),
    ) || 'Write the name out.';
  report(`"${from}" gives no {${stranger}}. ${known}`);
  return false;
}

function checkMidiTarget({ from, to }: MappingConfig, expected: Expected, report: Report): void {
  if (to.address !== undefined) {
    report(['to', 'address'], `"${to.output}" is a MIDI output. Give a "cc" or a "note" instead.`);
    return;
  }
  if ((to.cc === undefined) === (to.note === undefined)) {
    report(['to'], 'expected either a "cc" or a "note" for a MIDI output.');
    return;
  }
  for (const key of ['velocity', 'durationMs'] as const)
    if (to.cc !== undefined && to[key] !== undefined)
      report(['to', key], `belongs to a note. Remove it, or change "cc" to "note".`);
  if (nameIn(from))
    report(['from'], `${nameIn(from)?.path} is a name, and MIDI needs a number. Choose another feature.`);
  for (const key of PARAMETER_NAMES) {
    const signal = to[key];
    if (typeof signal === 'object')
      checkParameter(signal, from, expected, (_, message, doubt) => report(['to', key, 'from'], message, doubt));
  }
}

/** A signal in a target must come to one number for each of its mapping's routes. */
function checkParameter(signal: SignalConfig, from: string, expected: Expected, report: Report): void {
  const names = namesOf(templatesFor(from));
  if (!checkPlaceholders(signal.from, names, from, (message) => report([], message))) return;
  const glob = signal.from.replace(PLACEHOLDER, '*');
  if (!exists(glob, expected, report)) return;
  const [template, ...others] = templatesFor(glob);
  if (!template) return;
  const slots = template.path.split('/').slice(1);
  const isLoose = parseGlob(signal.from.replace(PLACEHOLDER, 'x')).some(
    (segment, i) => segment === '**' || (segment === '*' && !names.includes(slots[i].slice(1, -1))),
  );
  if (isLoose || others.length > 0)
    report([], `"${signal.from}" matches several features, and one number is needed here. Name one.`);
  else if (template.kind === 'name')
    report([], `${template.path} is a name, and a number is needed here. Choose another feature.`);
}
