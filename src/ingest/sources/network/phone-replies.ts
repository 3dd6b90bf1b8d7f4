import type { WebSocket } from 'ws';
import { dancerColours } from '../../../base/palette.ts';
import type { Seconds } from '../../../base/units.ts';
import type { PhoneRequest, PhoneStatus } from '../../../protocol/phone.ts';
import type { PhoneUpdate, PhoneView } from '../source.ts';
import type { Devices } from './devices.ts';

/** With no update from the live thread for this long, the phones are told that they are not being heard. */
const UPDATE_TIMEOUT: Seconds = 2;
const MAX_REQUEST_LENGTH = 200;

/** A phone page, as its URL's query names it. `sensor` is absent until it has joined. */
export interface Phone {
  device: string;
  sensor: string | undefined;
}

export function phoneIn(url = ''): Phone | undefined {
  const query = new URLSearchParams(url.split('?')[1]);
  const device = query.get('device');
  return device ? { device, sensor: query.get('sensor') ?? undefined } : undefined;
}

/** Returns undefined for any other text, such as samples. */
function requestIn(text: string): PhoneRequest | undefined {
  if (text.length > MAX_REQUEST_LENGTH || !text.startsWith('{"type":')) return undefined;
  try {
    const { type, charge } = JSON.parse(text);
    if (type === 'leave') return { type };
    const isCharge = typeof charge === 'number' && charge >= 0 && charge <= 1;
    return type === 'ping' ? { type, charge: isCharge ? charge : undefined } : undefined;
  } catch {
    return undefined;
  }
}

/** Answers the phone pages of one source. A phone learns the roles' names before it joins, and then only its own state. */
export class PhoneReplies {
  private update: PhoneUpdate = { scene: undefined, roles: [], phones: [] };
  private updatedAt: Seconds = -Infinity;
  private dancers: string[] = [];
  private colours: Map<string, string> | undefined;
  private readonly views = new Map<string, PhoneView>();
  private readonly sockets = new Map<WebSocket, Phone>();

  /** @param prefix What the source puts before every id, so that the page must leave it out of a role's name. */
  constructor(
    private readonly devices: Devices,
    private readonly prefix: string,
    private readonly now: () => Seconds,
  ) {}

  /** Sends a phone its status whenever that changes, until its socket closes. */
  watch(socket: WebSocket, phone: Phone): void {
    this.sockets.set(socket, phone);
    socket.on('close', () => this.sockets.delete(socket));
  }

  /** Drops what is known of a sensor id, because its device has gone or another has taken its place. */
  forget(sensor: string): void {
    this.views.delete(sensor);
  }

  apply(update: PhoneUpdate): void {
    const isNewScene = update.scene !== this.update.scene;
    const namesOf = ({ roles }: PhoneUpdate): string => JSON.stringify(roles.map(({ name }) => name));
    if (update.dancers || namesOf(update) !== namesOf(this.update)) this.colours = undefined;
    this.update = update;
    this.updatedAt = this.now();
    this.dancers = update.dancers ?? this.dancers;
    const changed = new Map(update.phones);
    for (const [sensor, view] of changed) this.views.set(sensor, view);
    if (!isNewScene && changed.size === 0) return;
    for (const [socket, phone] of this.sockets)
      if (isNewScene || changed.has(this.sensorOf(phone) ?? '')) this.send(socket, phone);
  }

  /** Carries out a phone's request, and returns false if the text is not one. */
  handle({ sensor, device }: Phone, text: string): boolean {
    const request = requestIn(text);
    if (!request || sensor === undefined) return request !== undefined;
    if (request.type === 'leave') this.devices.leave(sensor, device);
    else this.devices.setCharge(sensor, device, request.charge);
    return true;
  }

  send(socket: WebSocket, phone: Phone): void {
    if (socket.bufferedAmount === 0) socket.send(JSON.stringify(this.statusOf(phone)));
  }

  statusOf(phone: Phone): PhoneStatus {
    const { prefix, update } = this;
    if (phone.sensor === undefined) {
      const roles = update.roles
        .filter(({ name }) => name.startsWith(prefix))
        .map((role) => ({ ...role, name: role.name.slice(prefix.length), colour: this.colourOf(role.name) ?? '' }));
      return { type: 'status', roles };
    }
    const view = this.views.get(this.sensorOf(phone) ?? '');
    if (!view) return { type: 'status', state: 'unheard' };
    const { dancer, isFlashing, countdown } = view;
    if (view.state === 'newcomer' || view.state === 'dismissed')
      return { type: 'status', state: view.state, isFlashing };
    const now = this.now();
    return {
      type: 'status',
      state: now - this.updatedAt > UPDATE_TIMEOUT ? 'unheard' : view.state,
      dancer,
      colour: this.colourOf(dancer),
      scene: update.scene,
      isFlashing,
      countdown: countdown && { text: countdown.text, seconds: countdown.endsAt - now },
    };
  }

  private sensorOf({ sensor, device }: Phone): string | undefined {
    return sensor === undefined ? undefined : this.devices.sensorOf(sensor, device);
  }

  private colourOf(dancer: string): string | undefined {
    this.colours ??= dancerColours(
      this.dancers,
      this.update.roles.map(({ name }) => name),
    );
    return this.colours.get(dancer);
  }
}
