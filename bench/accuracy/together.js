import { changesIn, follower, mapLimbs, measure, shareOf } from '../support/dances.js';

const PATHS = ['/ensemble/leader', '/ensemble/groups', '/dancer/*/group'];

/** Scores leader and groups from frame `from` to frame `to`, for three dancers in canon followed by a couple. */
export function scoreGroups(dancers, from, to) {
  const names = Object.keys(dancers);
  const columns = measure(dancers, PATHS);
  const leaders = columns['/ensemble/leader'].slice(from, to);
  const groups = leaders.map((_, n) => names.map((name) => columns[`/dancer/${name}/group`][from + n]));
  return {
    leader: shareOf(leaders, (leader) => leader === names[0]),
    groups: shareOf(groups, ([a, b, c, d, e]) => a && d && a === b && b === c && d === e && a !== d),
    changes: changesIn(leaders) + changesIn(groups.map(String)),
  };
}

/** Makes five dancers from two: two imitators in canon behind the first, and one in unison with the second. */
export function canonBesideCouple([first, second, ...others], seed, copiedShare) {
  const behind = (dancer, by) => mapLimbs(dancer, (frames) => frames.map((_, n) => frames[Math.max(0, n - by)]));
  return {
    a: first,
    b: behind(follower(first, others[0], seed, copiedShare), 20),
    c: behind(follower(first, others[1], seed + 1, copiedShare), 40),
    d: second,
    e: follower(second, others[2], seed + 2, copiedShare),
  };
}

/** The share of frames in which `solo` and `still` match the simulated piece, leaving out 1.5 s after each change. */
export function scoreRoles(dancers, piece) {
  const columns = measure(dancers, ['/dancer/*/solo', '/dancer/*/still']);
  const [solo, still] = [[], []];
  for (const { name, start, end, roles } of piece.sections)
    Object.keys(dancers).forEach((dancer, d) => {
      const within = (feature) =>
        columns[`/dancer/${dancer}/${feature}`].slice(Math.round(100 * start) + 150, Math.round(100 * end));
      solo.push(...within('solo').map((value) => value === Number(name === 'solo' && roles[d] !== undefined)));
      still.push(...within('still').map((value) => value === Number(roles[d] === undefined)));
    });
  return { solo: shareOf(solo, Boolean), still: shareOf(still, Boolean) };
}
