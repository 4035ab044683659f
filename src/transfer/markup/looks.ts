import { TooIntricate } from '../../rendering/budget.js'
import { isHidden, styleOf } from '../../rendering/html/attributes.js'
import { clean, type Markup } from '../../rendering/html/clean.js'
import { element, parse, serialise, type Element, type Node } from '../../rendering/html/tree.js'
import { FRAMES, UNSEEN } from '../../rendering/html/vocabulary.js'
import { names } from '../../rendering/strings.js'
import { wordsFor } from './styles.js'

// How some HTML looked, and no longer does. The sanitiser itself is asked what it drops.

/** Elements that do more than hold their text. `lossesIn` has those that show none. */
const ELEMENTS = new Map([
  ['marquee', 'moving text'],
  ['blink', 'moving text'],
  ['button', 'a button'],
  ['select', 'a list to choose from'],
  ['input', 'a field to fill in'],
  ['progress', 'a progress bar'],
  ['meter', 'a progress bar'],
  ['area', 'the links of an image map'],
])

/** Most posts have none of these, and are not parsed. */
const MAY_HAVE_LOOKS = new RegExp(
  `<(?:font|center|big|style|${[...ELEMENTS.keys()].join('|')})[\\s>]|\\s(?:style|align|bgcolor|background)\\s*=|["'\\s]has-`,
  'i',
)

/** What is named as a whole, and what only held the place of a quoted post. */
const WHOLE = names('form svg canvas applet')
const PLACEHOLDER = /\b(?:instagram-media|tiktok-embed|twitter-tweet|text-post-media)\b/

const cleaned = (node: Element, markup: Markup): string => serialise(clean([node], markup, []))

/** A declaration is kept if it makes a difference to what the sanitiser gives. */
function keeps({ name }: Element, property: string, value: string, markup: Markup): boolean {
  const given = (each: string): string =>
    cleaned(
      { ...element(name, { src: '/', style: `${property}:${each}` }, ['a']), endTag: '' },
      markup,
    )
  return given(value) !== given('initial')
}

/** An element may say by itself what its style says, as `<b style="font-weight:bold">` does. */
const SAID = new Map([
  ['bold type', names('strong')],
  ['italics', names('em')],
  ['underlining', names('u')],
  ['a line through or over text', names('s')],
  ['raised or lowered text', names('sup sub')],
])

/** What the style of one element did, and does not do in a post or in a comment. */
export function stylesLost(node: Element, markup: Markup): string[] {
  return [...styleOf(node)].flatMap(([property, value]) => {
    const words = wordsFor(node.name, property, value)
    if (words === undefined || SAID.get(words)?.has(node.name)) return []
    return keeps(node, property, value, markup) ? [] : [words]
  })
}

const textOf = (node: Node): string =>
  typeof node === 'string' ? node : node.children.map(textOf).join('')

/** A background that the body also shows as a picture is not lost. */
function isShownAnyway({ attributes }: Element, pictures: Set<string>): boolean {
  const address = /url\(\s*['"]?([^'")]+)/i.exec(attributes.style ?? '')?.[1]
  return address !== undefined && pictures.has(address.replaceAll('&', '&amp;'))
}

function elementLost(node: Element): string | undefined {
  const { name, attributes } = node
  // Word's style sheet comes along with pasted text.
  if (name === 'style')
    return /^\s*$|\bmso-|\.Mso/i.test(textOf(node)) ? undefined : 'a style sheet'
  const words = ELEMENTS.get(name)
  if (words === undefined || attributes.type === 'hidden') return undefined
  return cleaned({ ...node, children: [] }, 'html').startsWith(`<${name}`) ? undefined : words
}

/** The styles and elements of a post's HTML that changed what readers saw, and are not kept. */
export function looksLostIn(html: string): string[] {
  if (!MAY_HAVE_LOOKS.test(html)) return []
  const losses = new Set<string>()
  const sources = html.includes('url(') ? html.matchAll(/ src="([^"]+)/g) : []
  const pictures = new Set(Array.from(sources, ([, address = '']) => address))

  /** Whether the node shows anything that a style could change. */
  function visit(node: Node, inPre: boolean): boolean {
    if (typeof node === 'string') return node.trim() !== ''
    const { name, attributes, children } = node
    const style = styleOf(node)
    if (isHidden(node, style) || WHOLE.has(name)) return false
    if (PLACEHOLDER.test(attributes.class ?? '')) return true
    const lost = elementLost(node)
    if (lost !== undefined) losses.add(lost)
    if (UNSEEN.has(name)) return false

    const isSpaced =
      !inPre && name !== 'pre' && /^pre(?:-wrap)?$/.test(style.get('white-space') ?? '')
    if (isSpaced && /\n[ \t]{1,80}\S|(?:\t| {3})\S/.test(textOf(node)))
      losses.add('the indenting of lines')
    let shows = name === 'img' || name === 'video' || FRAMES.has(name)
    for (const child of children) shows = visit(child, inPre || isSpaced || name === 'pre') || shows
    for (const words of stylesLost(node, 'html')) {
      if (words === 'a background picture' ? !isShownAnyway(node, pictures) : shows)
        losses.add(words)
    }
    if (attributes.background?.includes('.')) losses.add('a background picture')
    return shows
  }

  try {
    for (const node of parse(html)) visit(node, false)
  } catch (error) {
    if (!(error instanceof TooIntricate)) throw error
    return ['its formatting, which is nested too deeply']
  }
  return [...losses]
}

/** Whether a line of HTML, such as a title, says more than its plain text does. */
export function hasFormatting(html: string): boolean {
  if (!html.includes('<')) return false
  try {
    return /<(?!\/|(?:span|p|div|br)(?: \/)?>)/.test(cleaned(element('', {}, parse(html)), 'html'))
  } catch (error) {
    if (!(error instanceof TooIntricate)) throw error
    return true
  }
}
