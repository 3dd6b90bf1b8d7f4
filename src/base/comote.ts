/**
 * An id for a phone that runs CoMote, such as `ana-leftarm`. The app converts its id to lower case and keeps only
 * letters, digits and single hyphens, so it cannot send `ana.leftArm`. The config must assign this id to a limb.
 */
export const comoteId = (dancer: string, limb: string): string =>
  `${dancer} ${limb}`
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/(?![a-z\d])[\p{L}\p{N}]/gu, (letter) => `u${letter.codePointAt(0)?.toString(16)}`)
    .split(/[^a-z\d]+/)
    .filter(Boolean)
    .join('-');
