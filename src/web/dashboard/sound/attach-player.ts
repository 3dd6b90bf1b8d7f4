import { Player } from '../../../audio/player.ts';
import { warmUp } from '../../../audio/warm-up.ts';

/** A player that is ready for its first note, and takes its messages from a port. */
export function attachPlayer(port: MessagePort): Player {
  warmUp();
  const player = new Player((message) => port.postMessage(message));
  port.onmessage = ({ data }) => player.receive(data);
  return player;
}
