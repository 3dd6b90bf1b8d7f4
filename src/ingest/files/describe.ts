import { formatCount } from '../../base/format.ts';
import type { ReadSummary } from '../formats/format.ts';
import type { VectorType } from '../physics/scale.ts';
import type { UnitCheck } from '../physics/unit-check.ts';

const MAX_LISTED = 12;

const listNames = (names: readonly string[]): string =>
  names.length > MAX_LISTED
    ? `${names.slice(0, MAX_LISTED).join(', ')} and ${names.length - MAX_LISTED} more`
    : names.join(', ');

function describeVector(kind: VectorType, unitChecks: UnitCheck[]): string {
  const described = unitChecks.map((unitCheck) => {
    const { declared, title, factor, unit, isInverted } = unitCheck[kind];
    const part = kind === 'gyro' ? undefined : unitCheck.part;
    const remarks = [
      part === 'linear' && 'without gravity',
      part === 'gravity' && 'gravity alone',
      isInverted && 'sign turned',
    ];
    const how = factor === undefined ? 'left out, its unit unknown' : `in ${unit}`;
    return [`${declared?.title ? `from ${title} ` : ''}${how}`, ...remarks.filter(Boolean)].join(', ');
  });
  const name = kind === 'accel' ? 'acceleration' : 'rotation';
  return unitChecks.length > 0 ? `${name} ${listNames([...new Set(described)])}` : `no ${name}`;
}

/** Describes in one line what was read from a file: its sensors, columns, units and rate, and what was left out. */
export function describeFile(name: string, summary: ReadSummary, all: Iterable<UnitCheck>, hasSign: boolean): string {
  const { maker, time, leftOut = [], mayBeInverted } = summary;
  const unitChecks = [...all];
  const moving = unitChecks.filter(({ has }) => has.accel || has.gyro);
  const others = unitChecks.filter((unitCheck) => !moving.includes(unitCheck));
  const rates = moving.map(({ rate }) => Number(rate.toPrecision(3))).filter(Number.isFinite);
  const [slowest, fastest] = [Math.min(...rates), Math.max(...rates)];
  const rate = rates.length > 0 ? ` at ${slowest === fastest ? '' : `${slowest} to `}${fastest} Hz` : '';
  const parts = [
    `${formatCount(moving.length, 'sensor')} (${listNames(moving.map(({ sensor }) => sensor))})${rate}`,
    others.length > 0 && `without axes: ${listNames(others.map(({ sensor }) => sensor))}`,
    time && `time ${time}`,
    ...(['accel', 'gyro'] as const).map((kind) =>
      describeVector(
        kind,
        moving.filter(({ has }) => has[kind]),
      ),
    ),
    mayBeInverted && !hasSign && 'sign as written (if z reads -1 g face up, give --accel-sign ios)',
    leftOut.length > 0 && `left out: ${listNames(leftOut)}`,
  ];
  return `${name}, read as ${maker}: ${parts.filter(Boolean).join('; ')}.`.replace(/\p{Cc}/gu, ' ');
}
