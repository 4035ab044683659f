// Nothing that this file imports loads a parser: that waits for the first text with markup.

export { withAbsoluteAddresses } from './addresses.js'
export { DEFAULT_EMBED_HOSTS } from './embed-hosts.js'
export type { Rendered, Renderer, RenderSettings, Source, TocEntry } from './model.js'
export { isPlain } from './plain.js'
export { createRenderer } from './renderer.js'
export { sourceOf } from './source.js'
export { escapeAttribute, oneLine } from './strings.js'

/** Raised whenever stored output would change. */
export const RENDERER_VERSION: number = 5
