import { formatCount } from '../../base/format.ts';
import type { Account } from '../formats/format.ts';
import type { Kind } from '../physics/scale.ts';
import type { UnitCheck } from '../physics/unit-check.ts';

const MOST_NAMED = 12;

const some = (names: readonly string[]): string =>
  names.length > MOST_NAMED
    ? `${names.slice(0, MOST_NAMED).join(', ')} and ${names.length - MOST_NAMED} more`
    : names.join(', ');

function vectorsOf(kind: Kind, gauges: UnitCheck[]): string {
  const described = gauges.map((gauge) => {
    const { claim, title, factor, unit, isTurned } = gauge[kind];
    const part = kind === 'gyro' ? undefined : gauge.part;
    const remarks = [
      part === 'linear' && 'without gravity',
      part === 'gravity' && 'gravity alone',
      isTurned && 'sign turned',
    ];
    const how = factor === undefined ? 'left out, its unit unknown' : `in ${unit}`;
    return [`${claim?.title ? `from ${title} ` : ''}${how}`, ...remarks.filter(Boolean)].join(', ');
  });
  const name = kind === 'accel' ? 'acceleration' : 'rotation';
  return gauges.length > 0 ? `${name} ${some([...new Set(described)])}` : `no ${name}`;
}

/** One line on what was taken from an input: its sensors, columns, units and rate, and what was left out. */
export function describeInput(name: string, account: Account, all: Iterable<UnitCheck>, hasSign: boolean): string {
  const { maker, time, leftOut = [], mayBeTurned } = account;
  const gauges = [...all];
  const moving = gauges.filter(({ has }) => has.accel || has.gyro);
  const others = gauges.filter((gauge) => !moving.includes(gauge));
  const rates = moving.map(({ rate }) => Number(rate.toPrecision(3))).filter(Number.isFinite);
  const [slowest, fastest] = [Math.min(...rates), Math.max(...rates)];
  const rate = rates.length > 0 ? ` at ${slowest === fastest ? '' : `${slowest} to `}${fastest} Hz` : '';
  const parts = [
    `${formatCount(moving.length, 'sensor')} (${some(moving.map(({ sensor }) => sensor))})${rate}`,
    others.length > 0 && `without axes: ${some(others.map(({ sensor }) => sensor))}`,
    time && `time ${time}`,
    ...(['accel', 'gyro'] as const).map((kind) =>
      vectorsOf(
        kind,
        moving.filter(({ has }) => has[kind]),
      ),
    ),
    mayBeTurned && !hasSign && 'sign as written (if z reads -1 g face up, give --accel-sign ios)',
    leftOut.length > 0 && `left out: ${some(leftOut)}`,
  ];
  return `${name}, read as ${maker}: ${parts.filter(Boolean).join('; ')}.`.replace(/\p{Cc}/gu, ' ');
}
