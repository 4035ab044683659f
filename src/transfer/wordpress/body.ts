import { escapeText } from 'entities'
import { looksLostIn } from '../markup/looks.js'
import { lossesIn } from '../markup/losses.js'
import { embed, EMPTY_BODY, kindOfFile, link } from '../markup/pieces.js'
import { withoutPlugIns } from '../markup/scripts.js'
import { footnoteList, hasBlocks, withoutBlocks } from './blocks.js'
import type { Context } from './context.js'
import { withParagraphs } from './paragraphs.js'
import { withoutShortcodes } from './shortcodes.js'
import { withEmoji } from './smilies.js'
import { isSquarespace, withoutScripted } from './squarespace.js'

/** The HTML that WordPress made of a body each time it showed it. */
export function htmlOf(written: string, context: Context): string {
  const body = written.replace(/\r\n?/g, '\n')
  const isLaidOut = hasBlocks(body) || isSquarespace(body)
  let html = hasBlocks(body) ? withoutBlocks(body, context) : body
  html = withoutPlugIns(withoutShortcodes(withoutScripted(html), context))
  html = withEmoji(isLaidOut ? html : withParagraphs(html)).trim()
  html += footnoteList(context.notes) + fromFields(html, context)
  for (const loss of [...lossesIn(html), ...looksLostIn(html)]) context.losses.add(loss)
  return html || (body && EMPTY_BODY)
}

/** What themes and plugins showed from custom fields: a link post's link, and a podcast's player. */
function fromFields(html: string, { fields }: Context): string {
  const isNew = (address: string): boolean =>
    /^(?:https?:\/)?\/\S+$/i.test(address) &&
    ![address, escapeText(address)].some((each) => html.includes(`"${each}"`))
  const target = fields.first('passthrough_url', '_format_link_url', 'linked_list_url')
  const embedded = fields.first('_format_video_embed', '_format_audio_embed')
  const enclosures = fields.all('enclosure').map((value) => value.split(/\s/, 1)[0] ?? '')
  const files = enclosures.filter((address) => /audio|video/.test(kindOfFile(address) ?? ''))
  return [
    isNew(target) ? `<p>${link(target)}</p>` : '',
    embedded.startsWith('<') ? embedded : '',
    ...[...new Set([embedded, ...files])].filter(isNew).map(embed),
  ].join('')
}
