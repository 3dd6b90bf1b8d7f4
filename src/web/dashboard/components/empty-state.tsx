import type { ComponentChildren, JSX } from 'preact';

/** The placeholder for a view with no content. It tells the user what to do next. */
export const EmptyState = ({ title, children }: { title: string; children: ComponentChildren }): JSX.Element => (
  <div class="empty">
    <h2>{title}</h2>
    {children}
  </div>
);

export const TokenRequired = (): JSX.Element => (
  <EmptyState title="This view needs the access token">
    <p>Enter it above. Tutti printed it when it started.</p>
  </EmptyState>
);
