import { z } from 'zod';
import { type ConfigProblem, didYouMean, excerpt, type JsonPath, suggest } from '../base/problem.ts';

type Issue = z.core.$ZodIssue;
type RawIssue = z.core.$ZodRawIssue;

const TYPE_WORDS: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
};

const typeWord = (type: string): string => TYPE_WORDS[type] ?? type;

function describe(value: unknown): string {
  if (typeof value === 'string') return excerpt(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

function expected(what: string, found: unknown): string {
  if (found === undefined) return `is missing. Expected ${what}.`;
  const isQuoted = typeof found === 'string' && /number|true/.test(what) && /^(-?[\d.]+|true|false)$/.test(found);
  return `expected ${what}, found ${describe(found)}.${isQuoted ? ' Remove the quotes.' : ''}`;
}

function oneOf(options: readonly unknown[], found: unknown): string {
  const list = options.map((option) => JSON.stringify(option)).join(', ');
  const what = options.length > 1 ? `one of ${list}` : list;
  const hint = typeof found === 'string' && options.length > 1 ? didYouMean(found, options.map(String)) : '';
  return `${expected(what, found)} ${hint}`.trimEnd();
}

function outOfRange({ inst, input, ...issue }: RawIssue & { code: 'too_big' | 'too_small' }): string {
  const isBig = issue.code === 'too_big';
  const limit = String(isBig ? issue.maximum : issue.minimum);
  if (inst instanceof z.ZodTuple) return expected(`a list of ${inst.def.items.length}`, input);
  if (typeof input !== 'number') {
    const unit = typeof input === 'string' ? 'characters' : 'items';
    return isBig ? expected(`at most ${limit} ${unit}`, input) : `is too short. Expected at least ${limit}.`;
  }
  const words = issue.inclusive ? ['at least', 'at most'] : ['more than', 'less than'];
  return expected(`${words[Number(isBig)]} ${limit}`, input);
}

/** The message for one of Zod's issues. It is called during parsing, while the schema that raised it is available. */
export function issueMessage(issue: RawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return expected(typeWord(issue.expected), issue.input);
    case 'invalid_value':
      return oneOf(issue.values, issue.input);
    case 'too_big':
    case 'too_small':
      return outOfRange(issue);
    case 'unrecognized_keys':
      // Carries the valid keys to `problemsIn`.
      return issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape).join(' ') : '';
    case 'invalid_union': {
      if (!(issue.inst instanceof z.ZodDiscriminatedUnion)) return describe(issue.input);
      const { discriminator } = issue.inst.def;
      const options = [...issue.inst._zod.propValues[discriminator]];
      return oneOf(options, (issue.input as Record<string, unknown>)[discriminator]);
    }
    default:
      return undefined;
  }
}

/** Converts Zod's issues to problems, each with the path of the value that the user must change. */
export function problemsIn(issues: readonly Issue[], base: JsonPath = []): ConfigProblem[] {
  return issues.flatMap((issue): ConfigProblem[] => {
    const path = [...base, ...issue.path];
    if (issue.code === 'invalid_key') return problemsIn(issue.issues, path);
    if (issue.code === 'unrecognized_keys') {
      const valid = issue.message.split(' ').filter((key) => key !== '$schema');
      return issue.keys.map((key) => ({ path: [...path, key], message: `unknown key. ${suggest(key, valid)}` }));
    }
    if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [{ path, message: issue.message }];

    // Of a union's alternatives, report the one whose type matches the value: the user most likely meant that one.
    const expectedTypes = issue.errors.map(expectedTypeOf);
    // If several do, as a mapping and an instrument are both objects, it is the one that knows the most of its keys.
    const [intended] = issue.errors
      .filter((_, i) => expectedTypes[i] === undefined)
      .sort((a, b) => unknownKeysIn(a).length - unknownKeysIn(b).length);
    if (intended) return problemsIn(intended, path);
    return [{ path, message: `expected ${[...new Set(expectedTypes)].join(' or ')}, found ${issue.message}.` }];
  });
}

const unknownKeysIn = (issues: readonly Issue[]): string[] =>
  issues.flatMap((issue) => (issue.code === 'unrecognized_keys' && issue.path.length === 0 ? issue.keys : []));

/** Describes an alternative of a union, if it failed only because the value has another type. */
function expectedTypeOf([issue]: readonly Issue[]): string | undefined {
  if (issue.path.length > 0) return undefined;
  if (issue.code === 'invalid_value') return issue.values.map((value) => JSON.stringify(value)).join(' or ');
  return issue.code === 'invalid_type' && issue.expected !== 'int' ? typeWord(issue.expected) : undefined;
}
