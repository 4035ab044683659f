import { escapeText } from 'entities'
import { listOf, objectOf, stringOf, type JsonObject } from '../input/json.js'
import { attribute } from '../markup/pieces.js'
import type { CardHtml } from './cards.js'

const SECTION = { text: 1, image: 2, list: 3, card: 10 }
const ATOM_MARKER = 1

/** Renders Mobiledoc 0.3, the document of Ghost's editor up to version 5. */
export function mobiledocBlocks(
  document: JsonObject,
  cardHtml: CardHtml,
  aside: (inside: string) => string,
): string[] {
  const entry = (table: string, index: unknown): unknown[] =>
    listOf(listOf(document[table])[Number(index)])

  /** A marker opens some markups, gives text or an atom, and closes a number of markups. */
  function inline(markers: unknown): string {
    const open: string[] = []
    const close = (count: number): string =>
      open
        .splice(Math.max(open.length - count, 0))
        .reduceRight((tags, name) => `${tags}</${name}>`, '')
    let html = ''
    for (const [type, opened, closed, value] of listOf(markers).map(listOf)) {
      for (const index of listOf(opened)) {
        const [name, attributes] = entry('markups', index)
        const pairs = listOf(attributes)
        const address = pairs.includes('href') ? pairs[pairs.indexOf('href') + 1] : ''
        open.push(tagName(name, 'span'))
        html += `<${tagName(name, 'span')}${attribute('href', address)}>`
      }
      html += type === ATOM_MARKER ? atom(entry('atoms', value)) : escapeText(stringOf(value))
      html += close(Number(closed) || 0)
    }
    return html + close(open.length)
  }

  function section([type, first, second]: unknown[]): string {
    if (type === SECTION.text) {
      const name = tagName(first, 'p')
      return name === 'aside' ? aside(inline(second)) : element(name, inline(second))
    }
    if (type === SECTION.image) return cardHtml('image', { src: first })
    if (type === SECTION.list) {
      const items = listOf(second).map((item) => element('li', inline(item)))
      return element(tagName(first, 'ul'), items.join(''))
    }
    const [kind, payload] = type === SECTION.card ? entry('cards', first) : []
    return cardHtml(stringOf(kind), objectOf(payload))
  }

  return listOf(document.sections).map(listOf).map(section)
}

function atom([name, text]: unknown[]): string {
  return name === 'soft-return' ? '<br>' : escapeText(stringOf(text))
}

function element(name: string, inside: string): string {
  return `<${name}>${inside}</${name}>`
}

function tagName(name: unknown, otherwise: string): string {
  return /^[a-z][a-z0-9]*$/.exec(stringOf(name).toLowerCase())?.[0] ?? otherwise
}
