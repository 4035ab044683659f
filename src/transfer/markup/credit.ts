import { LIMITS } from '../../base/limits.js'
import { hasFormatting, looksLostIn } from './looks.js'
import { lossesIn } from './losses.js'

const LINK = /<a\s[^<>]{0,500}?href\s*=/i

/**
 * What to put after a body for the caption of its cover, which is HTML. A cover holds plain text,
 * so a caption with links, most often a photographer's credit, closes the body as well.
 */
export function creditFor(caption: string, body: string): { html: string; losses: string[] } {
  if (!LINK.test(caption)) {
    const losses = hasFormatting(caption) ? ["the formatting of its cover's caption"] : []
    return { html: '', losses }
  }
  if (body.includes(caption)) return { html: '', losses: [] }
  // The first class keeps it out of the excerpt.
  const html = `<div class="wp-caption-text wp-cover-credit">${caption}</div>`
  if (body.length + html.length > LIMITS.contents) {
    return { html: '', losses: ["the links of its cover's caption"] }
  }
  return { html, losses: [...lossesIn(caption), ...looksLostIn(caption)] }
}
