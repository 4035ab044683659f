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
