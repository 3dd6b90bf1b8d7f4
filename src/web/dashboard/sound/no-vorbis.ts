/** Takes the place of the Vorbis decoder in the page's copy of spessasynth_core, which only gets decoded samples. */
export const StbVorbis = { ready: Promise.resolve() };
