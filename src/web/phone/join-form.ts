import { formatLimb } from '../../base/format.ts';
import type { OfferedRole } from '../../protocol/phone.ts';
import { find } from './dom.ts';

const SELF_PLACING_LIMB = /^\p{L}[^.]*$/u;

/** The name and limb that a dancer gives. Tapping a role fills in both. */
export class JoinForm {
  readonly name = find<HTMLInputElement>('[name=dancer]');
  private readonly limbs = find<HTMLSelectElement>('select');
  private offered = '';

  constructor() {
    this.name.addEventListener('input', () => this.markRole());
  }

  get limb(): string {
    return this.limbs.value;
  }

  /** A config may name limbs that the list does not have. */
  set limb(limb: string) {
    if (!SELF_PLACING_LIMB.test(limb)) return;
    if (![...this.limbs.options].some(({ value }) => value === limb))
      this.limbs.add(new Option(formatLimb(limb), limb));
    this.limbs.value = limb;
  }

  get limbLabel(): string {
    return this.limbs.selectedOptions[0].text;
  }

  offer(roles: readonly OfferedRole[]): void {
    // Replacing the buttons under a finger would lose the tap, so that happens only when they change.
    if (JSON.stringify(roles) === this.offered) return;
    this.offered = JSON.stringify(roles);
    find('#roles').hidden = roles.length === 0;
    const list = find('#roles div');
    list.textContent = '';
    list.append(...roles.map((role) => this.buttonFor(role)));
    this.markRole();
  }

  private buttonFor({ name, colour, limb, isTaken }: OfferedRole): HTMLElement {
    const label = document.createElement('label');
    const radio = Object.assign(document.createElement('input'), { type: 'radio', name: 'role', value: name });
    radio.addEventListener('click', () => {
      this.name.value = name;
      this.limb = limb;
    });
    label.style.setProperty('--colour', colour);
    label.append(radio, Object.assign(document.createElement('b'), { textContent: name }));
    if (isTaken)
      label.append(
        Object.assign(document.createElement('small'), { textContent: 'In use. Tap to wait as the spare phone.' }),
      );
    return label;
  }

  private markRole(): void {
    for (const radio of document.querySelectorAll<HTMLInputElement>('#roles input'))
      radio.checked = radio.value.toLowerCase() === this.name.value.trim().toLowerCase();
  }
}
