import { element, type Element, type Node } from '../../rendering/html/tree.js'
import { HEADINGS } from '../../rendering/html/vocabulary.js'
import { names } from '../../rendering/strings.js'
import { stylesLost } from './looks.js'

const each = (list: string, value: string): [string, string][] =>
  [...names(list)].map((name) => [name, value])

/** What a browser shows in the same way as one of a comment's elements. */
const ALIKE = new Map([
  ...each('div dt dd address figure figcaption caption section summary center', 'p'),
  ...each('cite dfn var', 'em'),
  ...each('kbd samp', 'code'),
])

/** What a comment has no means to show. */
const UNSHOWN = new Map([
  ...[...HEADINGS].map((name): [string, string] => [name, 'the size of a heading']),
  ...each('table', 'the columns of a table'),
  ...each('hr', 'a rule'),
  ...each('u ins', 'underlining'),
  ...each('mark', 'highlighting'),
  ...each('big small', 'the size of text'),
  ...each('details', 'the folding of a passage'),
  ...each('img', 'a picture, which is now a link,'),
  ...each('audio video iframe object embed', 'a player, which is now a link,'),
])

const SCRIPTS = {
  sup: { plain: '0123456789+-=()ni', small: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ', sign: '^' },
  sub: { plain: '0123456789+-=()', small: '₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎', sign: '_' },
}

/** Without a sign, "2 to the k" would read as "2k". */
function scripted(name: 'sup' | 'sub', children: Node[], losses: Set<string>): Node {
  const { plain, small, sign } = SCRIPTS[name]
  const [text = ''] = children
  if (children.length <= 1 && typeof text === 'string') {
    const places = text.split('').map((character) => plain.indexOf(character))
    if (!places.includes(-1)) return places.map((place) => small.charAt(place)).join('')
    if (name === 'sup' && /^(?:st|nd|rd|th)$/.test(text)) return text
  }
  losses.add('raised or lowered text in a comment')
  return element('', {}, [`${sign}(`, ...children, ')'])
}

function lossOf({ name, attributes: { title } }: Element): string | undefined {
  if (title && (name === 'abbr' || name === 'acronym')) return 'the meaning of an abbreviation'
  return UNSHOWN.get(name)
}

/** Says in a comment's few elements what the others meant, and notes what they cannot say. */
export function simplified(node: Node, losses: Set<string>): Node {
  if (typeof node === 'string') return node
  const { name, attributes } = node
  // WordPress draws emoji and smilies as pictures of their text.
  if (name === 'img' && attributes.alt && /\b(?:emoji|wp-smiley)\b/.test(attributes.class ?? ''))
    return attributes.alt
  const loss = lossOf(node)
  if (loss !== undefined) losses.add(`${loss} in a comment`)
  for (const words of stylesLost(node, 'comment')) losses.add(`${words} in a comment`)

  const children = node.children.map((child) => simplified(child, losses))
  if (name === 'q') return element('', {}, ['“', ...children, '”'])
  if (name === 'sup' || name === 'sub') return scripted(name, children, losses)
  if (name === 'hr') return element('p')
  if (HEADINGS.has(name)) return { ...node, name: 'p', children: [element('strong', {}, children)] }
  if (name === 'td') return { ...node, name: 'span', children }
  if (name === 'th') return { ...node, name: 'strong', children }
  if (name === 'tr') {
    const cells = children.filter((cell) => typeof cell !== 'string' || cell.trim() !== '')
    return { ...node, children: cells.flatMap((cell, at) => (at === 0 ? [cell] : [' | ', cell])) }
  }
  return { ...node, name: ALIKE.get(name) ?? name, children }
}
