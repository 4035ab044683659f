import { isRaster, isSafe, mapSrcset } from '../addresses.js'
import { names } from '../strings.js'
import { BOOLEAN, type Attributes, type Element } from './tree.js'
import { hueOf, sizeOf } from './looks.js'
import { INLINE, POST, type Vocabulary } from './vocabulary.js'

export type Style = ReadonlyMap<string, string>

const NO_STYLE: Style = new Map()

/** Their `align` places them, where that of others places their text. */
const PLACED = names('img table iframe embed object video')
/** By the `size` of a `font`, from 1. */
const FONT_SIZES = ['x-small', 'small', 'medium', 'large']

/** The classes that WordPress's editor writes in the place of styles. */
const PRESETS: [finds: RegExp, declares: string][] = [
  [/^has-text-align-(\w+)$/, 'text-align:$1'],
  [/^has-small-font-size$/, 'font-size:smaller'],
  [/^has-(.+)-font-size$/, 'font-size:$1'],
  [/^has-(.+)-background-color$/, 'background-color:$1'],
  [/^has-(.+)-gradient-background$/, 'background-image:gradient'],
  [/^has-(?!(?:text|link|inline|icon|.*border)-color)(.+)-color$/, 'color:$1'],
  [/^has-drop-cap$/, 'initial-letter:3'],
]

/** The style that old attributes and elements, and WordPress's classes, stand for. */
function impliedStyle({ name, attributes }: Element): string {
  const { align, bgcolor, color, size, class: classes } = attributes
  let style = name === 'center' ? 'text-align:center;' : name === 'big' ? 'font-size:larger;' : ''
  if (bgcolor) style += `background-color:${bgcolor};`
  if (align && PLACED.has(name)) {
    if (/^(?:left|right)$/i.test(align)) style += `float:${align};`
    else if (name === 'table') style += 'margin:auto;'
  } else if (align && name !== 'td' && name !== 'th') style += `text-align:${align};`
  if (name === 'font' && color) style += `color:${color};`
  if (name === 'font' && size) {
    const step = Number.parseInt(size) + (/^[+-]/.test(size) ? 3 : 0)
    style += `font-size:${FONT_SIZES[Math.min(Math.max(step, 1), 4) - 1] ?? ''};`
  }
  if (!classes?.includes('has-')) return style
  for (const word of classes.split(/\s+/)) {
    const preset = PRESETS.find(([finds]) => finds.test(word))
    if (preset) style += `${word.replace(...preset)};`
  }
  return style
}

const SIZE_IN_FONT = /(?:^| )([\d.]{1,6}(?:px|pt|r?em|%)|(?:x{1,3}-)?(?:small|large)(?:e?r)?)[ /]/

/** The declarations of an element's `style` and of what stands for one, in lower case. */
export function styleOf(node: Element): Style {
  const style = impliedStyle(node) + (node.attributes.style ?? '')
  if (style === '') return NO_STYLE
  const declarations = new Map<string, string>()
  for (const declaration of style.toLowerCase().split(';')) {
    const [property = '', value = ''] = declaration.split(/[:!]/, 2)
    declarations.set(property.trim(), value.trim().replace(/^-(?:webkit|moz)-(?=center|right)/, ''))
  }
  const size = SIZE_IN_FONT.exec(declarations.get('font') ?? '')?.[1]
  if (size && !declarations.has('font-size')) declarations.set('font-size', size)
  return declarations
}

// Ghost writes its own buttons and clock beside a player, and they do nothing without its script.
const DEAD_CONTROLS = /(?:^|\s)kg-(?:video-player|video-overlay|audio-player)(?:\s|$)/

export function isHidden({ attributes }: Element, style: Style): boolean {
  return (
    (attributes.hidden !== undefined && attributes.hidden !== 'until-found') ||
    style.get('display') === 'none' ||
    style.get('visibility') === 'hidden' ||
    DEAD_CONTROLS.test(attributes.class ?? '')
  )
}

/** The hue behind an element's text. */
export function washOf(style: Style): string | undefined {
  const colour = style.get('background-color') ?? style.get('background')
  return colour === undefined || /url\(|gradient/.test(colour) ? undefined : hueOf(colour)
}

const isVivid = (hue: string | undefined): hue is string => hue !== undefined && hue !== 'grey'

/** The elements that say what the style of the element `name` says. */
export function emphasisOf(name: string, style: Style): string[] {
  if (style.size === 0) return []
  const says = (pattern: RegExp, ...properties: string[]): boolean =>
    properties.some((property) => pattern.test(style.get(property) ?? ''))
  const emphasis = []
  if (says(/(?:^|\s)(?:bold|bolder|[6-9]00)(?:\s|$)/, 'font-weight', 'font'))
    emphasis.push('strong')
  if (says(/(?:^|\s)(?:italic|oblique)(?:\s|$)/, 'font-style', 'font')) emphasis.push('em')
  if (says(/line-through/, 'text-decoration', 'text-decoration-line')) emphasis.push('s')
  if (says(/underline/, 'text-decoration', 'text-decoration-line')) emphasis.push('u')
  if (says(/^super$/, 'vertical-align')) emphasis.push('sup')
  if (says(/^sub$/, 'vertical-align')) emphasis.push('sub')
  if ((name === 'span' || name === 'font') && isVivid(washOf(style))) emphasis.push('mark')
  return emphasis.filter((each) => each !== name)
}

const NUMBERINGS = new Map([
  ['lower-alpha', 'a'],
  ['lower-latin', 'a'],
  ['upper-alpha', 'A'],
  ['upper-latin', 'A'],
  ['lower-roman', 'i'],
  ['upper-roman', 'I'],
])

/** The classes that say what a style says. */
function classesOf(name: string, style: Style): string[] {
  const value = (property: string): string => style.get(property) ?? ''
  const classes = []
  const hasMargins =
    /^(?:\S+ )?auto(?: \S+)?$/.test(value('margin')) ||
    (value('margin-left') === 'auto' && value('margin-right') === 'auto')
  if (/^(?:left|right)$/.test(value('float'))) classes.push(`align${value('float')}`)
  else if (hasMargins && (name === 'img' || name === 'table')) classes.push('aligncenter')
  if (name === 'pre' || name === 'code' || name === 'img') return classes
  const [ink, wash, size] = [hueOf(value('color')), washOf(style), sizeOf(value('font-size'))]
  if (isVivid(ink) && name !== 'a') classes.push(`ink-${ink}`)
  if (isVivid(wash) && name !== 'span') classes.push(`wash-${wash}`)
  if (size === 'small' || size === 'large') classes.push(`type-${size}`)
  // The classic editor's button for indenting.
  if (name === 'p' && Number.parseInt(value('padding-left')) >= 30) classes.push('type-indented')
  return classes
}

/** Only words of our own, and numbers, get from a style into an attribute. */
function addLooks(attributes: Attributes, name: string, style: Style): void {
  const classes = classesOf(name, style)
  if (classes.length > 0) {
    attributes.class = [...new Set([...(attributes.class?.split(' ') ?? []), ...classes])].join(' ')
  }
  const side = style.get('text-align') ?? ''
  if (/^(?:left|right|center|justify)$/.test(side) && !INLINE.has(name) && name !== 'img') {
    attributes.style = `text-align:${side}`
  }
  if (style.get('direction') === 'rtl') attributes.dir = 'rtl'
  const type = NUMBERINGS.get(style.get('list-style-type') ?? style.get('list-style') ?? '')
  if (type && name === 'ol') attributes.type = type
  const width = /^(\d{1,4})(?:\.\d+)?px$/.exec(style.get('width') ?? '')?.[1]
  if (width && name === 'img' && width !== attributes.width) {
    const height = (Number(attributes.height) * Number(width)) / Number(attributes.width)
    if (Number.isFinite(height)) attributes.height = String(Math.round(height))
    else delete attributes.height
    attributes.width = width
  }
}

function keptValue(node: Element, name: string, value: string, kept: Vocabulary): string {
  const picture = (address: string): string | undefined =>
    isRaster(address) || isSafe(address, kept.schemes) ? address : undefined
  if (name === 'poster' || (name === 'src' && node.name === 'img')) return picture(value) ?? ''
  if (name === 'href' || name === 'src') return isSafe(value, kept.schemes) ? value : ''
  if (name === 'srcset') return mapSrcset(value, picture)
  if (name === 'class') {
    return value
      .split(/\s+/)
      .filter((word) => kept.classes.test(word))
      .join(' ')
  }
  return value
}

/** The attributes that a node keeps as the element `name`. */
export function keptAttributes(
  node: Element,
  name: string,
  kept: Vocabulary,
  style = styleOf(node),
): Attributes {
  const attributes: Attributes = {}
  for (const [key, written] of Object.entries(node.attributes)) {
    if (!kept.attributes.get(name)?.has(key) && !kept.attributes.get('*')?.has(key)) continue
    const value = keptValue(node, key, written, kept)
    if (value !== '' || key === 'alt' || BOOLEAN.has(key)) attributes[key] = value
  }
  if (style.size > 0 && kept === POST) addLooks(attributes, name, style)
  return attributes
}
