import { names } from '../strings.js'
import { emphasisOf, isHidden, keptAttributes, styleOf, washOf, type Style } from './attributes.js'
import { loneAddress } from './embeds.js'
import { cleanMath, formulaElement, isMath, withFormulas } from './mathml.js'
import { labelsOf, LINK_RELATION, repeatsPicture, replaceMedia, type Place } from './media.js'
import { element, isBlank, MORE, type Element, type Node } from './tree.js'
import { COMMENT, HEADINGS, INLINE, isElementName, POST, RENAMED, UNSEEN } from './vocabulary.js'

/** How a text is written, and so how much markup it may keep. */
export type Markup = 'markdown' | 'html' | 'comment'

interface Context extends Place {
  inCode: boolean
  /** Whether formulas are still to be found: Markdown has marked its own. */
  findsFormulas: boolean
  /** Emphasis that a style asks for, and that has yet to be put around the text. */
  emphasis: readonly string[]
}

const CODE = names('pre code kbd samp')
const APART = names('option button label td th')

const isPhrase = (node: Node): boolean => typeof node === 'string' || INLINE.has(node.name)

/** Cleans what is inside an element. Emphasis goes around phrases, and into lists and tables. */
function cleanAll(nodes: Node[], context: Context, out: Node[] = []): Node[] {
  if (context.emphasis.length === 0) {
    for (const node of nodes) cleanNode(node, context, out)
    return out
  }
  let phrase: Node[] = []
  const endPhrase = (): void => {
    let clean = cleanAll(phrase, { ...context, emphasis: [] })
    if (!clean.every(isBlank)) {
      for (const name of context.emphasis.toReversed()) clean = [element(name, {}, clean)]
    }
    for (const node of clean) out.push(node)
    phrase = []
  }
  for (const node of nodes) {
    if (isPhrase(node)) phrase.push(node)
    else {
      endPhrase()
      cleanNode(node, context, out)
    }
  }
  endPhrase()
  return out
}

function cleanNode(node: Node, context: Context, out: Node[]): void {
  if (typeof node === 'string') {
    if (!context.findsFormulas || !node.includes('$')) out.push(node)
    else for (const part of withFormulas(node)) out.push(part)
    return
  }
  const style = styleOf(node)
  if (isHidden(node, style)) return
  const { id, name } = node.attributes
  const anchors = [id ?? '', node.name === 'a' ? (name ?? '') : ''].filter(Boolean)
  const start = out.length
  cleanElement(node, style, inside(node, style, context), context, out)
  if (anchors.length === 0 || context.comment) return
  // The first thing that took the element's place is where links to it lead.
  const first = out[start]
  if (typeof first === 'object' && first.name !== MORE) {
    first.anchors = [...anchors, ...(first.anchors ?? [])]
  } else out.splice(start, 0, { ...element(''), anchors })
}

function inside(node: Element, style: Style, context: Context): Context {
  const emphasis = emphasisOf(node.name, style).filter((name) =>
    context.comment
      ? COMMENT.elements.has(name)
      : name !== 'u' || !(context.inLink || node.name === 'a'),
  )
  if (emphasis.length > 0) {
    context = { ...context, emphasis: [...new Set([...context.emphasis, ...emphasis])] }
  }
  if (node.name === 'a') return { ...context, inLink: true }
  if (CODE.has(RENAMED.get(node.name) ?? node.name)) {
    return { ...context, inCode: true, findsFormulas: false }
  }
  return context
}

function keptName(node: Element, style: Style, { comment }: Context): string | undefined {
  // Google Docs puts all that is copied from it inside a `b` that is not bold.
  if (node.name === 'b' && /^(?:normal|400)$/.test(style.get('font-weight') ?? '')) return
  if (style.size > 0 && !comment) {
    // WordPress colours words with a `mark` that has no background.
    if (node.name === 'mark' && washOf(style) === 'grey') return 'span'
    const isDress = node.name === 'font' || node.name === 'big'
    if (isDress && keptAttributes(node, 'span', POST, style).class) return 'span'
  }
  const name = RENAMED.get(node.name) ?? node.name
  if (comment && (HEADINGS.has(name) || name === 'tr')) return 'p'
  return (comment ? COMMENT : POST).elements.has(name) ? name : undefined
}

function cleanElement(
  node: Element,
  style: Style,
  inner: Context,
  outer: Context,
  out: Node[],
): void {
  const replacement = replaceMedia(node, outer)
  const name = keptName(node, style, outer)
  const classes = node.attributes.class ?? ''
  if (replacement) {
    out.push(...replacement.clean)
    cleanAll(replacement.rest ?? [], inner, out)
  } else if (node.name === MORE) out.push(node)
  else if (node.name === '') out.push({ ...node, children: cleanAll(node.children, inner) })
  else if (isMath(node)) out.push(cleanMath(node))
  else if (node.name === 'span' && /^math (?:inline|display)$/.test(classes)) {
    out.push(formulaElement(classes, cleanAll(node.children, { ...inner, findsFormulas: false })))
  } else if (name === undefined) unwrap(node, inner, out)
  else {
    const attributes = keptAttributes(node, name, outer.comment ? COMMENT : POST, style)
    if (name === 'a' && outer.comment) attributes.rel = LINK_RELATION
    if (name === 'video' || name === 'audio') attributes.controls = ''
    const children = cleanAll(node.children, inner)
    const isParagraph = name === 'p' || classes.includes('wp-block-embed')
    out.push(element(name, attributes, isParagraph ? withPlayer(children, inner) : children))
  }
}

/** Keeps the content of an element that is not kept itself. */
function unwrap(node: Element, context: Context, out: Node[]): void {
  const { name, children, startTag = '', endTag } = node
  if (UNSEEN.has(name) && endTag !== undefined) return
  if (name === 'svg') {
    out.push(labelsOf(node))
    return
  }
  if (name === 'noscript' && repeatsPicture(children[0], out.at(-1))) return
  // `List<String>` and `#include <stdio.h>` were never meant as markup.
  const isText = UNSEEN.has(name) || (!isElementName(name) && (context.inCode || !endTag))
  if (isText) out.push(startTag)
  cleanAll(children, context, out)
  if (isText && endTag) out.push(endTag)
  else if (APART.has(name)) out.push(' ')
}

function withPlayer(nodes: Node[], context: Context): Node[] {
  if (context.comment || context.inLink || context.inCode) return nodes
  const shown = loneAddress(nodes, context.embedHosts)
  return shown ? [shown] : nodes
}

/** Builds a new tree from only what is known to be safe. All else becomes text or a link. */
export function clean(nodes: Node[], markup: Markup, embedHosts: readonly string[]): Node[] {
  const context: Context = {
    comment: markup === 'comment',
    embedHosts,
    inLink: false,
    inCode: false,
    findsFormulas: markup === 'html',
    emphasis: [],
  }
  return withPlayer(cleanAll(nodes, context), context)
}
