import { excerpt, type Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import type { Config } from '../../config/schema.ts';
import type { Sample } from '../../ingest/sample.ts';
import type { SenderEvent, Source } from '../../ingest/sources/source.ts';
import type { Member, SensorRegistry } from '../sensor-registry.ts';
import { Admission } from './admission.ts';
import { partOf, rolePartOf } from './parts.ts';
import { Roles } from './roles.ts';
import { Sender } from './sender.ts';

/** A spare takes over after this much silence. It is longer than the one-second batches that some phone apps send. */
const TAKEOVER_AFTER: Seconds = 1.2;
/** A role's first phone takes it back if it moves while its spare has lain still for this long. */
const TAKE_BACK_AFTER: Seconds = 2;
/** A waiting device that has been silent for this long is no longer listed. */
const GONE_AFTER: Seconds = 3;

/** Decides which devices play, and under which sensor ids: roles, spares, newcomers and dismissals. */
export class Cast {
  roles: Roles;
  readonly admission = new Admission();
  /** By the source's name, and then by the id under which that source knows the device. */
  private readonly senders = new Map<string, Map<string, Sender>>();
  private serial = 0;

  /** @param forget Takes sensors out of the engine. */
  constructor(
    config: Config,
    private readonly sensors: SensorRegistry,
    private readonly forget: (ids: string[]) => void,
    private readonly log: Log,
  ) {
    this.roles = new Roles(config);
    this.placeSensors(config);
  }

  *allSenders(): Generator<Sender> {
    for (const ofSource of this.senders.values()) yield* ofSource.values();
  }

  /** The devices that are sending, and do not play. */
  waiting(now: Seconds): Sender[] {
    return [...this.allSenders()].filter(
      ({ waitsAs, heardAt }) => waitsAs && waitsAs !== 'left' && now - heardAt < GONE_AFTER,
    );
  }

  /** The sensor that a device is playing as. */
  memberOf({ sourceName, ownId }: Sender): Member | undefined {
    return this.sensors.find(sourceName, ownId);
  }

  /** The device that plays as a sensor. */
  senderOf({ isAttached, sourceName, ownId }: Member): Sender | undefined {
    return isAttached ? this.senders.get(sourceName)?.get(ownId) : undefined;
  }

  /** Lets no device join that is not playing or waiting as a spare now. */
  close(now: Seconds): void {
    const spares = this.waiting(now).filter(({ waitsAs }) => waitsAs === 'spare');
    this.admission.close([...[...this.allSenders()].filter((sender) => this.memberOf(sender)), ...spares]);
  }

  /** Takes another config's roles. A device that now belongs to a role under another id joins again under that id. */
  reconfigure(config: Config): void {
    const [before, roles] = [this.roles, new Roles(config)];
    this.roles = roles;
    this.placeSensors(config);
    if (roles.signature === before.signature) return;
    for (const sender of this.allSenders()) if (!this.memberOf(sender)) sender.part = undefined;
    for (const sender of this.allSenders()) {
      const [member, id] = [this.memberOf(sender), rolePartOf(sender, roles, this.sensors.members)];
      if (!member) continue;
      const wasStandIn = before.placedId(member.id) && ![sender.ownId, sender.claimedId].includes(member.id);
      sender.part = { id: member.id, isRole: id !== undefined };
      if (sender.identity && id !== member.id && (id !== undefined || wasStandIn)) this.vacate(sender);
    }
  }

  /** Follows what a network source says of its devices. */
  follow(sourceName: string, ownId: string, event: SenderEvent): void {
    const known = this.senders.get(sourceName)?.get(ownId);
    if (event === 'forgotten') this.senders.get(sourceName)?.delete(ownId);
    else if (event !== 'left') {
      // The source has restarted, or has given a silent device's id to another. Its next sample decides who plays.
      this.sensors.detach(sourceName, ownId);
      this.addSender(sourceName, ownId, event);
    } else if (known) {
      this.admission.dropPrincipal(known);
      this.vacate(known);
      known.waitsAs = 'left';
    }
  }

  /** Forgets the devices of a source that has been stopped. */
  forgetSource(sourceName: string): void {
    for (const { ownId, identity } of this.senders.get(sourceName)?.values() ?? [])
      if (identity) this.sensors.detach(sourceName, ownId);
    this.senders.delete(sourceName);
  }

  /** Forgets wired and replayed sensors that have left the show. A network source says when to forget its own. */
  forgetSilent(now: Seconds): void {
    for (const sender of this.allSenders())
      if (!sender.identity && now - sender.heardAt > GONE_AFTER && !this.memberOf(sender))
        this.senders.get(sender.sourceName)?.delete(sender.ownId);
  }

  /** Counts a sample and gives it the id of its part. Returns false if its device does not play. */
  admit(sample: Sample, source: Source, sourceName: string, now: Seconds, latency: Seconds): boolean {
    const sender = this.senders.get(sourceName)?.get(sample.sensor) ?? this.addSender(sourceName, sample.sensor);
    const silence = now - sender.heardAt;
    if (silence > TAKEOVER_AFTER && silence < Infinity) sender.returnedAt = now;
    sender.hear(sample, now);
    if (!this.memberOf(sender)) {
      if (sender.waitsAs === 'left') return false;
      if (silence > GONE_AFTER) sender.part = sender.waitsAs = undefined;
      if (!this.findPart(sender, sample, now)) return false;
    }
    return this.sensors.admit(sample, source, sourceName, now, latency, sender.part?.id);
  }

  /** Removes a device from the show. If it is still sending, it stays out. */
  dismiss(sender: Sender, isSending: boolean): void {
    this.admission.dismiss(sender, isSending);
    this.vacate(sender);
    sender.waitsAs = isSending ? 'dismissed' : undefined;
  }

  /** Lets a waiting device play from its next sample on. A spare takes over, and the device that played becomes one. */
  letIn(sender: Sender): void {
    this.admission.letIn(sender);
    if (sender.waitsAs !== 'spare') sender.waitsAs = undefined;
    else {
      sender.isChosen = true;
      this.admission.setPrincipal(sender);
    }
  }

  private placeSensors({ dancers }: Config): void {
    this.sensors.setDancers(dancers, (dancer) => this.roles.find(dancer) !== undefined);
  }

  private addSender(sourceName: string, ownId: string, identity?: Sender['identity']): Sender {
    const sender = new Sender(sourceName, ownId, identity, ++this.serial);
    this.senders.set(sourceName, (this.senders.get(sourceName) ?? new Map()).set(ownId, sender));
    return sender;
  }

  /** Takes a device out of its part. The sensor leaves the show, unless a spare is there to take it over. */
  private vacate(sender: Sender): void {
    const member = this.memberOf(sender);
    sender.part = undefined;
    if (!member) return;
    const hasSpare = this.waiting(member.heardAt).some(
      ({ waitsAs, part }) => waitsAs === 'spare' && part?.id === member.id,
    );
    if (hasSpare) this.sensors.detach(sender.sourceName, sender.ownId);
    else this.forget(this.sensors.remove((each) => each === member));
  }

  /** Decides whether a device that does not play may do so now. */
  private findPart(sender: Sender, sample: Sample, now: Seconds): boolean {
    const wasSpare = sender.waitsAs === 'spare';
    sender.waitsAs = this.admission.whyKeptOut(sender);
    if (sender.waitsAs) return false;
    const { members } = this.sensors;
    if (!sender.part || (!members.has(sender.part.id) && !this.sensors.isFull))
      sender.part = partOf(sender, this.roles, members, now);
    const { id, isRole } = sender.part;
    const member = members.get(id);
    const holder = member && this.senderOf(member);
    if (member && this.mayShare(sender, member, holder)) {
      const reason = this.whyTakeOver(sender, holder, now);
      if (reason === undefined) {
        if (!wasSpare) this.log.info(`A second device for ${excerpt(id)} waits as its spare.`);
        sender.waitsAs = 'spare';
        return false;
      }
      if (holder && !isRole) holder.part = undefined;
      else if (holder) this.log.warn(`Another device has taken over ${excerpt(id)}, because ${reason}.`);
      this.sensors.attach(member, sender.sourceName, sender.ownId);
      // The movement does not continue from the other device's, and the step between them must not count as a hit.
      sample.cut = true;
    }
    sender.isChosen = false;
    if (isRole) this.admission.offerPrincipal(sender);
    return true;
  }

  /** Two sources that use one id for different sensors keep both, unless one is a phone that has picked that role. */
  private mayShare(sender: Sender, member: Member, holder: Sender | undefined): boolean {
    if (member.sourceName === sender.sourceName) return true;
    const isByPhone = sender.identity?.isPhonePage || holder?.identity?.isPhonePage || !member.isAttached;
    return Boolean(sender.part?.isRole && (isByPhone || member.id !== sender.claimedId));
  }

  private whyTakeOver(sender: Sender, holder: Sender | undefined, now: Seconds): string | undefined {
    if (!holder || !sender.part?.isRole) return 'the part is free';
    if (sender.isChosen) return 'the operator has chosen it';
    // If the spare has been silent too, the network or this computer was at fault, and the other may be about to return.
    const hasWaited = now - sender.returnedAt > TAKEOVER_AFTER || this.admission.isPrincipal(sender);
    if (hasWaited && now - holder.heardAt > TAKEOVER_AFTER) return 'the one that played has fallen silent';
    // After a gap in the Wi-Fi, a spare that lies on a table must not keep the role from the phone that is danced with.
    const isDancedWith = sender.movedAt === now && now - holder.movedAt > TAKE_BACK_AFTER;
    return isDancedWith && this.admission.isPrincipal(sender) ? 'it is back, and its spare lies still' : undefined;
  }
}
