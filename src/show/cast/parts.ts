// Decides which sensor id a device plays under. That id is its part.
import type { Seconds } from '../../base/units.ts';
import { foldName, safeName } from '../../features/core/paths.ts';
import { placeOfId } from '../../features/core/placement.ts';
import { withNumber } from '../../ingest/ids.ts';
import type { Member } from '../sensor-registry.ts';
import type { Role, Roles } from './roles.ts';
import type { Sender } from './sender.ts';

/** A phone without a role may take the name of one that has been silent for this long. */
const NAME_FREE_AFTER: Seconds = 3;

export interface Part {
  id: string;
  /** A second device for a role's part waits as its spare. */
  isRole: boolean;
}

type Members = ReadonlyMap<string, Member>;

const withDancer = (id: string, dancer: string): string => dancer + id.slice(placeOfId(id).dancer.length);

function partInRole(role: Role, claimedId: string, roles: Roles, members: Members): string {
  const claimed = placeOfId(claimedId);
  const placed = roles.replaceableId(role, claimed.limb);
  if (placed !== undefined) return placed;
  // If the role is known only from a path such as /dancer/Zoe, the dancer's own spelling, Zoë, is kept.
  const spellsRole = (name: string): boolean => (role.isListed ? name === role.name : safeName(name) === role.segment);
  let dancer = spellsRole(claimed.dancer) ? claimed.dancer : role.name;
  for (const { id, ownPlace } of members.values()) {
    if (!spellsRole(ownPlace.dancer) || roles.placeOf(id)) continue;
    if (ownPlace.limb === claimed.limb) return id;
    dancer = ownPlace.dancer;
  }
  return withDancer(claimedId, dancer);
}

/** A typed name takes the spelling of a dancer who has it already, and a number if its limb is taken too. */
function partOfGuest(claimedId: string, members: Members, now: Seconds): string {
  const folded = foldName(placeOfId(claimedId).dancer);
  let id = claimedId;
  for (const { ownPlace, foldedDancer } of members.values())
    if (foldedDancer === folded) id = withDancer(claimedId, ownPlace.dancer);
  for (let n = 1; ; n++) {
    const holder = members.get(withNumber(id, n));
    if (!holder?.isAttached || now - holder.heardAt > NAME_FREE_AFTER) return withNumber(id, n);
  }
}

/** The part of a device that belongs to a role, or that the config places. */
export function rolePartOf({ ownId, identity }: Sender, roles: Roles, members: Members): string | undefined {
  if (!identity) return roles.placedId(ownId) === ownId ? ownId : undefined;
  const { claimedId } = identity;
  // A config may name the numbered id that the second of two devices with one id gets.
  const numbered = ownId !== claimedId && (roles.placedId(ownId) ?? roles.find(placeOfId(ownId).dancer));
  const id = numbered ? ownId : claimedId;
  const role = roles.find(placeOfId(id).dancer);
  return roles.placedId(id) ?? (role && partInRole(role, id, roles, members));
}

export function partOf(sender: Sender, roles: Roles, members: Members, now: Seconds): Part {
  const id = rolePartOf(sender, roles, members);
  if (id !== undefined) return { id, isRole: true };
  const { identity, ownId } = sender;
  return { id: identity?.isPhonePage ? partOfGuest(identity.claimedId, members, now) : ownId, isRole: false };
}
