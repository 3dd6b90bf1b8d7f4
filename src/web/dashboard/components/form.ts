/** Makes a submit handler that passes the form's trimmed field values to `act`, by name. */
export const withFields =
  (act: (fields: Record<string, string>) => void) =>
  (event: SubmitEvent): void => {
    event.preventDefault();
    const fields = [...new FormData(event.currentTarget as HTMLFormElement)];
    act(Object.fromEntries(fields.map(([name, value]) => [name, String(value).trim()])));
  };
