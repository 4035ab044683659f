import { escapeText } from 'entities'
import { isObject, objectOf, stringOf, type JsonObject } from '../input/json.js'
import { looksLostIn } from '../markup/looks.js'
import { lossesIn } from '../markup/losses.js'
import { EMPTY_BODY, plainText } from '../markup/pieces.js'
import { withoutPlugIns } from '../markup/scripts.js'
import { withMissingBlocks } from './beyond.js'
import { isHidden, markdownHtml, PLAIN_CARDS, type CardHtml } from './cards.js'
import { MEMBERS_CARD, withoutSideCards } from './gates.js'
import { lexicalBlocks, withListsInItems } from './lexical.js'
import { earlyMarkdown } from './markdown.js'
import { mobiledocBlocks } from './mobiledoc.js'
import { RICH_CARDS } from './rich-cards.js'
import { withPlainCards } from './scripted.js'

const EDITORS = { lexical: lexicalBlocks, mobiledoc: mobiledocBlocks }

const PORTAL_LINK = /href="(?:__GHOST_URL__)?\/?#\/portal\b/

/** How an editor's document becomes HTML. */
interface Style {
  card: CardHtml
  markdown: (text: string) => string
  block: (html: string) => string
  /** Mobiledoc stores Ghost's second style of quotation as an aside. */
  aside: (inside: string) => string
}

const FORMER_STYLE: Style = {
  card: (kind, card) => (isHidden(card) ? '' : (PLAIN_CARDS.get(kind)?.(card) ?? '')),
  markdown: markdownHtml,
  block: (html) => html,
  aside: (inside) => `<aside>${inside}</aside>`,
}

export interface Findings {
  changes: string[]
  losses: string[]
}

/** Nothing for broken JSON, or nesting too deep to follow. */
function blocksOf(
  row: JsonObject,
  editor: keyof typeof EDITORS,
  { card, block, aside }: Style,
): string[] | undefined {
  try {
    const stored = row[editor]
    const document: unknown = typeof stored === 'string' ? JSON.parse(stored) : stored
    return isObject(document) ? EDITORS[editor](document, card, aside).map(block) : []
  } catch {
    return undefined
  }
}

/** Converters may give only the editor's document. */
function fromEditor(row: JsonObject, style: Style, { changes, losses }: Findings): string {
  for (const editor of ['lexical', 'mobiledoc'] as const) {
    if (!row[editor]) continue
    const html = blocksOf(row, editor, style)?.join('')
    if (html === undefined) {
      changes.push(`has a ${editor} document that cannot be read`)
      losses.push(`what its ${editor} document says`)
      continue
    }
    if (html.replaceAll('<p></p>', '').trim() === '') return ''
    changes.push(`had no HTML, which was made from its ${editor} document`)
    return html
  }
  if (row.markdown) return style.markdown(stringOf(row.markdown))
  return stringOf(row.plaintext)
    .split(/\n{2,}/)
    .filter((paragraph) => paragraph.trim() !== '')
    .map((paragraph) => `<p>${escapeText(paragraph)}</p>`)
    .join('')
}

/** Cards for e-mail are left out like unknown ones, and so is any that visitors did not see. */
function styleFor({ changes, losses }: Findings): Style {
  const card: CardHtml = (kind, fields) => {
    // An older switch stays in the card, unread, once it has the newer one.
    const { nonMember, memberSegment } = objectOf(objectOf(fields.visibility).web)
    const isShown = nonMember === true || !isHidden(fields)
    const render = RICH_CARDS.get(kind) ?? PLAIN_CARDS.get(kind)
    if (render && isShown) return render(fields)
    const name = /^[\w-]{1,30}$/.test(kind) ? kind : '?'
    changes.push(`had a card of the kind "${name}", now left out`)
    if (isShown && !kind.startsWith('email')) losses.push(`a card of the kind "${name}"`)
    if (!isShown && memberSegment) losses.push(MEMBERS_CARD)
    return ''
  }
  const aside = (inside: string): string =>
    `<blockquote class="kg-blockquote-alt">${inside}</blockquote>`
  return { card, markdown: earlyMarkdown, block: withListsInItems, aside }
}

/** Ghost exports the HTML that it served. */
function servedOf(row: JsonObject): string {
  const html = stringOf(row.html)
  // Converters write the Markdown in both fields, as Ghost 0 makes the HTML anew on import.
  return html === row.markdown && /^\s*[^\s<]/.test(html) ? earlyMarkdown(html) : html
}

interface Body {
  html: string
  /** With every mark of who could read what, of which converting a card may lose some. */
  marked: string
}

export function bodyOf(row: JsonObject, findings: Findings): Body {
  const served = servedOf(row)
  const open = withoutSideCards(served)
  if (open !== served) findings.losses.push(MEMBERS_CARD)
  let html = withPlainCards(open)
  if (served.trim() === '') html = withPlainCards(fromEditor(row, styleFor(findings), findings))
  else if (row.lexical) {
    const blocks = blocksOf(row, 'lexical', styleFor({ changes: [], losses: [] }))
    html = withMissingBlocks(html, blocks?.map(withPlainCards) ?? [])
  }
  html = withoutPlugIns(html)
  findings.losses.push(...lossesIn(html), ...looksLostIn(html))
  if (showsSomething(stringOf(row.codeinjection_head) + stringOf(row.codeinjection_foot))) {
    findings.losses.push('what its injected code showed')
  }
  if (PORTAL_LINK.test(html))
    findings.changes.push("links to Ghost's sign-up window, which is not here")
  if (served.trim() === '') return { html, marked: html }
  return { html: html.trim() === '' ? EMPTY_BODY : html, marked: open }
}

/** Style sheets, `meta` and the scripts of counters and highlighters add nothing to read. */
function showsSomething(code: string): boolean {
  return lossesIn(code).length > 0 || plainText(code) !== '' || /<iframe\s/i.test(code)
}

/** The body as Postern 0.1 made it, on which the keys of some converters' posts rest. */
export function formerBodyOf(row: JsonObject): string {
  if (stringOf(row.html).trim() !== '') return stringOf(row.html)
  return fromEditor(row, FORMER_STYLE, { changes: [], losses: [] })
}
