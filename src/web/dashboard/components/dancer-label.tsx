import type { JSX } from 'preact';

export const DancerLabel = ({ name, colour }: { name: string; colour?: string }): JSX.Element => (
  <span class="name" title={name}>
    <i style={{ background: colour }} />
    <bdi>{name}</bdi>
  </span>
);
