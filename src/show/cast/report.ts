import { type Placement, placeOfId } from '../../features/core/placement.ts';
import type { CastReport, Status } from '../../protocol/index.ts';
import type { Member } from '../sensor-registry.ts';
import type { CastHost } from './host.ts';
import type { Role } from './roles.ts';
import type { Sender } from './sender.ts';

export const isOnline = (show: CastHost, member: Pick<Member, 'heardAt'> | undefined, now = show.now()): boolean =>
  member !== undefined && now - member.heardAt < show.config.features.offlineMs / 1000;

/** The dancer and limb that a waiting device would play. */
export function placeOfSender({ cast: { roles } }: CastHost, { part, claimedId }: Sender): Placement {
  const id = part?.id ?? claimedId;
  const own = placeOfId(id);
  return roles.placeOf(id) ?? { ...own, dancer: roles.find(own.dancer)?.name ?? own.dancer };
}

export interface RoleState {
  role: Role;
  /** As the dancer who plays it spells it, if the config does not list it. */
  name: string;
  online: boolean;
  /** The limb of its first sensor, if it has had one. */
  limb: string | undefined;
}

export function roleStatesOf(show: CastHost): RoleState[] {
  const { cast, engine, sensors } = show;
  if (cast.roles.all.length === 0) return [];
  const dancers = new Map(engine.layout.dancers.map((dancer) => [dancer.segment, dancer]));
  return cast.roles.all.map((role) => {
    const dancer = dancers.get(role.segment);
    const online = dancer?.sensors.some(({ id }) => isOnline(show, sensors.members.get(id))) ?? false;
    const [placedLimb] = role.sensors.keys();
    return { role, name: dancer?.name ?? role.name, online, limb: dancer?.sensors[0].limb ?? placedLimb };
  });
}

export function castStatusOf(show: CastHost): Pick<Status, 'missing' | 'cast'> {
  const { cast, sources } = show;
  const roles = roleStatesOf(show).map(({ role, name, online }) => ({ name, path: `/dancer/${role.segment}`, online }));
  const waiting = cast.waiting(show.now()).flatMap((sender): CastReport['waiting'] => {
    const { waitingId: id, sourceName: source, waitsAs: state, ownId } = sender;
    const charge = sources.get(source)?.countsOf(ownId)?.charge ?? null;
    return state && state !== 'left' ? [{ id, ...placeOfSender(show, sender), source, state, charge }] : [];
  });
  return {
    missing: roles.filter(({ online }) => !online).map(({ name }) => name),
    cast: { closed: cast.admission.isClosed, roles, waiting },
  };
}
