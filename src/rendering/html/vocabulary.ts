import { names } from '../strings.js'

/** What a kind of text may keep. */
export interface Vocabulary {
  elements: ReadonlySet<string>
  /** By element; those under `*` are for any. */
  attributes: ReadonlyMap<string, ReadonlySet<string>>
  classes: RegExp
  schemes: ReadonlySet<string>
}

const byElement = (lists: Record<string, string>): Vocabulary['attributes'] =>
  new Map(Object.entries(lists).map(([name, list]) => [name, names(list)]))

const CELL = 'colspan rowspan scope align'
const PLAYER = 'src controls loop muted preload width height'

export const POST: Vocabulary = {
  elements: names(`h1 h2 h3 h4 h5 h6 p br hr div span section aside address blockquote pre
    a b i u s em strong small sub sup mark del ins abbr cite q dfn time code kbd samp var wbr
    ruby rt rp bdi bdo ul ol li dl dt dd details summary figure figcaption img picture source
    audio video track table caption colgroup col thead tbody tfoot tr th td`),
  attributes: byElement({
    '*': 'title lang dir class',
    a: 'href',
    img: 'src srcset sizes alt width height loading',
    source: 'src srcset sizes type media',
    audio: PLAYER,
    video: `${PLAYER} poster playsinline`,
    track: 'src kind srclang label default',
    ol: 'start reversed type',
    li: 'value',
    col: 'span',
    th: CELL,
    td: CELL,
    time: 'datetime',
    details: 'open',
  }),
  // A free choice of classes would let a post dress up as the page around it.
  classes:
    /^(?:language-|align|wp-|kg-|footnotes?(?:-|$)|task-list-item|contains-task-list$|(?:ink|wash)-(?:red|orange|yellow|green|blue|purple|pink)$|type-(?:small|large|indented)$)/,
  schemes: names('http https mailto tel'),
}

export const COMMENT: Vocabulary = {
  elements: names('p br a b i em strong s del code pre blockquote ul ol li'),
  attributes: byElement({ a: 'href title', ol: 'start' }),
  classes: /^$/,
  schemes: names('http https mailto'),
}

// `annotation-xml`, `mglyph` and `malignmark` are missing on purpose: they change the namespace in
// which a browser reads what follows.
export const MATHML = names(`math mi mn mo ms mtext mspace mrow mfrac msqrt mroot mstyle merror
  mpadded mphantom mfenced menclose msub msup msubsup munder mover munderover mmultiscripts
  mprescripts none mtable mtr mlabeledtr mtd semantics annotation`)

export const MATHML_ATTRIBUTES = names(`display alttext dir displaystyle scriptlevel mathvariant
  form fence separator separators stretchy symmetric largeop movablelimits accent accentunder
  lspace rspace minsize maxsize linethickness notation open close encoding width height depth
  columnalign rowalign columnspan rowspan columnlines rowlines columnspacing rowspacing`)

/** Elements that are kept under another name. */
export const RENAMED: ReadonlyMap<string, string> = new Map([
  ['strike', 's'],
  ['tt', 'code'],
  ['acronym', 'abbr'],
  ['menu', 'ul'],
  ['dir', 'ul'],
  ...[...names('xmp listing textarea')].map((name) => [name, 'pre'] as const),
  ...[...names('article header footer main nav hgroup center fieldset legend')].map(
    (name) => [name, 'div'] as const,
  ),
])

export const FRAMES = names('iframe frame embed object')
export const HEADINGS = names('h1 h2 h3 h4 h5 h6')

export const VOID = names(
  'area base br col embed frame hr img input link meta param source track wbr',
)

/** Elements that do not part the words on either side of them. */
export const INLINE = names(`a b i u s em strong small sub sup mark del ins abbr cite q dfn time
  code kbd samp var wbr ruby rt rp bdi bdo span strike tt acronym font big nobr`)

/** Elements whose content a browser does not show. */
export const UNSEEN = names('script style template datalist noembed noframes annotation-xml')

const OTHERS = names(`html head body title form button label select option optgroup output progress
  meter dialog search canvas map svg noscript slot data rb rtc frameset applet marquee blink
  plaintext basefont`)

/** Whether a name is that of an element at all, and not a word between angle brackets. */
export const isElementName = (name: string): boolean =>
  /^[a-z][a-z\d]*[:-][a-z][\w-]*$/.test(name) ||
  [POST.elements, MATHML, RENAMED, FRAMES, VOID, INLINE, UNSEEN, OTHERS].some((set) =>
    set.has(name),
  )

// A colour or a size is kept only as its kind, so that the page decides what is legible on it.

const HUE_WORDS = Object.entries({
  grey: /black|white|gr[ae]y|silver|transparent|window|current|^(?:base|contrast|(?:fore|back)ground)/,
  red: /red\b|crimson|maroon|firebrick|tomato|salmon/,
  orange: /orange|brown|coral|chocolate|sienna/,
  yellow: /yellow|gold|amber|khaki|olive/,
  green: /green|lime|teal/,
  blue: /blue|navy|cyan|aqua|turquoise/,
  purple: /purple|violet|indigo|orchid|plum|lavender/,
  pink: /pink|magenta|fuchsia/,
})

/** Each with the angle on the colour wheel at which it ends. */
const WHEEL = Object.entries({
  red: 15,
  orange: 42,
  yellow: 70,
  green: 182,
  blue: 255,
  purple: 295,
  pink: 342,
})

function channelsOf(colour: string): number[] | undefined {
  // A `background` may have its colour after other values.
  const hex = /(?:^|#)([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})(?: |$)/.exec(colour)?.[1]
  const pairs = hex?.match(hex.length > 4 ? /../g : /./g)
  if (pairs) return pairs.map((pair) => Number.parseInt(pair.padEnd(2, pair), 16))
  return /\brgba?\(([\d\s.,/]{5,40})\)/
    .exec(colour)?.[1]
    ?.match(/[\d.]+/g)
    ?.map(Number)
}

/** One of seven hues, or `grey` for all from black to white. Nothing if it cannot be told. */
export function hueOf(colour: string): string | undefined {
  const channels = channelsOf(colour)
  if (!channels) return HUE_WORDS.find(([, words]) => words.test(colour))?.[0]
  const [r = 0, g = 0, b = 0, opacity] = channels
  const least = Math.min(r, g, b)
  // A faint tint shows in a pale colour, and not in a dark one.
  if (opacity === 0 || Math.max(r, g, b) - least < (least > 190 ? 20 : 48)) return 'grey'
  const angle = (Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b) * 180) / Math.PI
  return WHEEL.find(([, end]) => (angle + 360) % 360 < end)?.[0] ?? 'red'
}

const PIXELS: Record<string, number> = { px: 1, pt: 4 / 3, em: 16, rem: 16, '%': 0.16 }

/** Pasted text brings the ordinary size of its source, which is anything from 11 to 21 pixels. */
export function sizeOf(size: string): 'small' | 'ordinary' | 'large' | undefined {
  const [, number, unit = ''] = /^([\d.]+)(px|pt|r?em|%)$/.exec(size) ?? []
  const pixels = Number(number) * (PIXELS[unit] ?? NaN)
  if (pixels < 11 || /^(?:x+-small|smaller)$/.test(size)) return 'small'
  if (pixels >= 22 || /(?:large|larger|huge)$/.test(size)) return 'large'
  return pixels > 0 || /^(?:small|medium|normal|regular)$/.test(size) ? 'ordinary' : undefined
}
