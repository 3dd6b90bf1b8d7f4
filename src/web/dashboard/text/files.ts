export const titleOfShow = (file: string): string => file.replace(/\.jsonc?$/i, '');

export const formatDate = (ms: number): string =>
  new Date(ms).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const formatFileSize = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

/** Returns a take's display name: its start time if Tutti named the file, and otherwise the file name. */
export function takeName(file: string): string {
  const [, day, hours, minutes, seconds] = /^take-(\d{4}-\d\d-\d\d)-(\d\d)(\d\d)(\d\d)\.csv$/.exec(file) ?? [];
  const began = new Date(`${day}T${hours}:${minutes}:${seconds}`);
  return day && !Number.isNaN(began.getTime())
    ? began.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' })
    : file;
}
