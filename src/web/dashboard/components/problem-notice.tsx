import type { ComponentChildren, JSX } from 'preact';

export const ProblemNotice = ({
  text,
  children,
}: {
  text?: string;
  children?: ComponentChildren;
}): JSX.Element | null =>
  text ? (
    <div class="notice warn problem" role="status">
      <p>⚠ {text}</p>
      {children}
    </div>
  ) : null;
