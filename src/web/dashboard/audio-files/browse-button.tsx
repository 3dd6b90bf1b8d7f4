import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { uploading } from './upload.ts';

interface Props {
  label: string;
  /** File extensions, with their dots. */
  accept: string[];
  multiple?: boolean;
  onFiles: (files: File[]) => void;
}

/** Opens the system's file chooser. It is disabled while a file is being copied into the show. */
export function BrowseButton({ label, accept, multiple, onFiles }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" disabled={uploading.value !== undefined} onClick={() => input.current?.click()}>
        {uploading.value ? 'Copying…' : label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        accept={accept.join()}
        multiple={multiple}
        onChange={({ currentTarget }) => {
          if (currentTarget.files?.length) onFiles([...currentTarget.files]);
          currentTarget.value = '';
        }}
      />
    </>
  );
}
