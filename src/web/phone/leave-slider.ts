import { find } from './dom.ts';

/** The handle may jump at most this many percent at once, so that a tap on the track's end does not count as a slide. */
const MAX_JUMP = 45;
const CONFIRM_MS = 4000;
/** The touch that ends the slide must not also press the button that appears. */
const ARMED_AFTER_MS = 300;

/** Calls back after a slide from end to end and then a tap at the other side, which a pocket or a strap cannot do. */
export function onDeliberateLeave(leave: () => void): void {
  const slider = find<HTMLInputElement>('#slide input');
  let position = 0;
  let askedAt = Infinity;
  let timer: number | undefined;
  const ask = (isAsking: boolean): void => {
    clearTimeout(timer);
    position = slider.valueAsNumber = 0;
    find('#slide').hidden = isAsking;
    find('#confirm').hidden = !isAsking;
    askedAt = isAsking ? performance.now() : Infinity;
    if (!isAsking) return;
    find('#stay').focus();
    timer = setTimeout(ask, CONFIRM_MS, false);
  };
  slider.addEventListener('input', () => {
    if (slider.valueAsNumber - position > MAX_JUMP) slider.valueAsNumber = position;
    position = slider.valueAsNumber;
    if (position === 100) ask(true);
  });
  for (const type of ['pointerup', 'touchend', 'touchcancel', 'blur'])
    slider.addEventListener(type, () => {
      position = slider.valueAsNumber = 0;
    });
  find('#stay').addEventListener('click', () => ask(false));
  find('#leave').addEventListener('click', () => {
    if (performance.now() - askedAt < ARMED_AFTER_MS) return;
    ask(false);
    leave();
  });
}
