import { hueOf, sizeOf } from '../../rendering/html/looks.js'
import { INLINE } from '../../rendering/html/vocabulary.js'
import { names } from '../../rendering/strings.js'

// Which declarations of a style a reader would miss, and in what words. Whether rendering keeps
// them is not known here.

/** Values that leave things as they are. Pasted text names variables that its new site never had. */
const INERT =
  /^(?:|none|normal|auto|inherit|initial|unset|revert(?:-layer)?|baseline|start|ltr|0[a-z%]*)$|^var\(--(?!wp--|ghost-)/

/** What editors and pasting leave behind, and the spacing and layout that any theme does anew. */
const NOISE = new RegExp(
  `^(?:[^a-z]|.*[^a-z-]|(?:${`mso margin padding width height min max inline block line letter word
    font-family font-stretch font-kerning font-feature font-variation font-optical font-language
    font-size-adjust font-synthesis font-variant-(?!caps)[a-z]+ text-indent text-wrap text-rendering
    text-size text-autospace text-justify text-overflow text-underline text-align-last
    text-decoration-(?!line)[a-z]+ background-(?!color|image)[a-z]+ list-style-(?!type)[a-z]+
    border-(?:[a-z]+-)*(?:color|style|radius|image|collapse|spacing) box outline display visibility
    position top right bottom left inset z clear overflow flex grid gap row column align justify
    place order object aspect table caption empty cursor pointer user touch caret scroll scrollbar
    transition animation will orphans widows page break hyphens tab unicode zoom resize content
    counter quotes speak layout punctuation white-space-collapse color-scheme forced contain fill
    stroke appearance image transform-origin perspective backface isolation`
    .split(/\s+/)
    .join('|')})(?:-|$))`,
)

/** Elements whose lines and colours are the theme's to choose. */
const RULED = names('table thead tbody tfoot tr th td img hr iframe video blockquote pre code')
const THEMED = names('a pre code')

const TEXTLESS = names('img hr iframe embed object video audio')
const OF_TEXT = /^(?:color|background|font|text|vertical|list|direction)/

type Words = (value: string, element: string) => string | false

const isPlain = (colour: string): boolean => hueOf(colour) === 'grey'

const background: Words = (value, element) => {
  if (value.includes('url(')) return 'a background picture'
  const isPlace = /^(?:[\d.]+(?:px|%) |none )/.test(value) && hueOf(value) === undefined
  if (THEMED.has(element) || isPlace) return false
  return (value.includes('gradient') || !isPlain(value)) && 'a background colour'
}

const border: Words = (value, element) =>
  !RULED.has(element) &&
  !/(?:^| )(?:0[a-z]*|none|hidden|transparent)(?: |$)/.test(value) &&
  'a border'

const line: Words = (value, element) =>
  /overline|line-through/.test(value)
    ? 'a line through or over text'
    : value.includes('underline') && element !== 'a' && 'underlining'

const marks: Words = (value) =>
  !/^(?:disc|circle|square|decimal|none|outside|inside)\b/.test(value) && 'the numbering of a list'

const WORDS = new Map<string, Words>(
  Object.entries({
    color: (value, element) => !THEMED.has(element) && !isPlain(value) && 'the colour of text',
    background,
    'background-color': background,
    'background-image': background,
    'font-size': (value, element) =>
      !/^(?:pre|code)$/.test(element) && sizeOf(value) !== 'ordinary' && 'the size of text',
    font: (value) => value.includes('small-caps') && 'small capitals',
    'font-weight': (value) => /bold|[6-9]00/.test(value) && 'bold type',
    'font-style': () => 'italics',
    'font-variant': (value) => value.includes('caps') && 'small capitals',
    'font-variant-caps': () => 'small capitals',
    'text-transform': () => 'text shown in capitals or in lower case',
    'text-decoration': line,
    'text-decoration-line': line,
    'text-shadow': () => 'the shadow of text',
    'text-align': (value, element) =>
      /^(?:center|right)$/.test(value) && !INLINE.has(element) && 'the alignment of text',
    'vertical-align': (value) => /^(?:super|sub)$/.test(value) && 'raised or lowered text',
    'white-space': () => false,
    'initial-letter': () => 'a drop cap',
    'list-style': marks,
    'list-style-type': marks,
    float: () => 'the flow of text around something',
    opacity: (value) => Number(value) < 0.7 && 'faded text or pictures',
  } satisfies Record<string, Words>),
)

/** What a reader misses without a declaration. A property that is not known is named as it is. */
export function wordsFor(element: string, property: string, value: string): string | undefined {
  if (INERT.test(value) || (TEXTLESS.has(element) && OF_TEXT.test(property))) return undefined
  const words =
    WORDS.get(property) ??
    (/^border(?:-(?:top|right|bottom|left))?(?:-width)?$/.test(property) ? border : undefined)
  if (words) return words(value, element) || undefined
  return property.length > 40 || NOISE.test(property) ? undefined : `the style "${property}"`
}
