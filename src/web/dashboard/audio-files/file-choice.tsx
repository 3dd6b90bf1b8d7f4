import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { type Option, Select } from '../components/select.tsx';
import { useReply } from '../connection/use-reply.ts';
import { BrowseButton } from './browse-button.tsx';
import { fileLabel, SOUND_EXTENSIONS, SOUNDFONT_EXTENSIONS, upload } from './upload.ts';

interface Props {
  label: string;
  kind?: 'sounds' | 'soundfonts';
  /** Empty while no file is chosen. */
  value: string;
  onChange: (file: string) => void;
}

/** Chooses one of the show's audio files, or copies another one into the show. */
export function FileChoice({ label, kind = 'sounds', value, onChange }: Props): JSX.Element {
  const files = useReply('GET /api/audio/files', {})?.[kind] ?? [];
  const problem = useSignal<string | undefined>(undefined);
  function add([file]: File[]): void {
    problem.value = undefined;
    upload(file).then(
      (added) => onChange(added.file),
      ({ message }) => (problem.value = message),
    );
  }
  return (
    <div class="file-choice">
      <Select
        label={label}
        value={value}
        prompt={files.length > 0 ? 'Choose a file' : 'No file yet'}
        options={files.map(({ file }): Option => [file, fileLabel(file)])}
        onChange={onChange}
      />
      <BrowseButton label="Browse" accept={kind === 'sounds' ? SOUND_EXTENSIONS : SOUNDFONT_EXTENSIONS} onFiles={add} />
      <ProblemNotice text={problem.value} />
    </div>
  );
}
