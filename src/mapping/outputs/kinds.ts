// This file imports nothing, so that the dashboard can use it.

export type OutputType = 'osc' | 'midi' | 'audio' | 'mqtt' | 'stomp' | 'ws';

/** Whether an output of this type takes notes, controllers and programs. */
export const takesMidi = (type: string | undefined): type is 'midi' | 'audio' => type === 'midi' || type === 'audio';
