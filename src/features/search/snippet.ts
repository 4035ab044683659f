import { LIMITS } from '../../base/limits.js'
import { inTurn } from '../../base/turns.js'
import { escapeAttribute, oneLine } from '../../rendering/index.js'
import type { Finder } from './finder.js'
import { fold, IN_WORD, kindAt, PIECE, type Folded } from './folded.js'
import { firstOf, type Clue, type Ends } from './wordings.js'

const LENGTH = 200
const LEAD = 50
const CONSIDERED = 12
const MOST_MARKED = 100
// How far a cut moves to reach a space.
const REACH = 20
const FIRST_PIECE = 1500
// As long as the longest phrase.
const OVERLAP = LIMITS.title

const UNSAFE = /[&<>"']/
const escape = (text: string): string =>
  UNSAFE.test(text) ? escapeAttribute(text).replaceAll("'", '&#39;') : text

/** Escaped text, with `<mark>` around the matches. */
export function marked(original: string, finder: Finder): string {
  const folded = fold(original)
  let html = ''
  // The last mark stays open, as the next match may touch it.
  let done = 0
  for (const span of finder.spans(folded, MOST_MARKED)) {
    const start = Math.max(folded.origin(span.start), done)
    const end = folded.origin(span.end)
    if (end <= start) continue
    if (done === 0) html = `${escape(original.slice(0, start))}<mark>`
    else if (start > done) html += `</mark>${escape(original.slice(done, start))}<mark>`
    html += escape(original.slice(start, end))
    done = end
  }
  return html + (done > 0 ? '</mark>' : '') + escape(original.slice(done))
}

/** Where a match stands in the original, and how many different ones a snippet from it would have. */
export interface Place {
  from: number
  to: number
  kinds: number
}

const WHOLE: Ends = { hasBefore: false, hasAfter: false }
export const NOWHERE: Place = { from: 0, to: 0, kinds: 0 }

/** The first match from which the most different ones fit into a snippet, if that betters `best`. */
function bestIn(folded: Folded, offset: number, finder: Finder, best = NOWHERE): Place {
  const spans = finder.spans(folded, finder.kinds > 1 ? CONSIDERED : 1, best.kinds + 1)
  for (const [index, { start, end, of }] of spans.entries()) {
    let after = index + 1
    while ((spans[after]?.end ?? Infinity) <= start + LENGTH - LEAD) after++
    if (after - index <= best.kinds) continue
    const kinds = new Set([of])
    for (let next = index + 1; next < after; next++) kinds.add(spans[next]?.of ?? of)
    if (kinds.size <= best.kinds) continue
    best = {
      from: offset + folded.origin(start),
      to: offset + folded.origin(end),
      kinds: kinds.size,
    }
  }
  return best
}

const CONTINUES = /^(?:[\udc00-\udfff\u200d]|\p{M})/u

/** A place near `at`, towards `step`, that is at a space or at least splits no word or character. */
function cutNear(text: string, at: number, step: 1 | -1): number {
  if (at <= 0 || at >= text.length) return Math.min(Math.max(at, 0), text.length)
  for (let moved = 0; moved <= REACH; moved++)
    if (text[at + moved * step] === ' ') return at + moved * step
  const splits = (place: number): boolean =>
    CONTINUES.test(text.slice(place, place + 2)) ||
    (kindAt(text, place - 1) === IN_WORD && kindAt(text, place) === IN_WORD)
  for (let moved = 0; moved <= REACH; moved++)
    if (!splits(at + moved * step)) return at + moved * step
  return (text.charCodeAt(at) & 0xfc00) === 0xdc00 ? at + step : at
}

/** Folding is most of the work, so it is done in growing pieces, until one has all that is sought. */
async function bestOf(text: string, finder: Finder): Promise<Place> {
  let best = NOWHERE
  for (let done = 0; done < text.length && best.kinds < finder.kinds;) {
    const start = cutNear(text, done - OVERLAP, -1)
    done = cutNear(text, done + Math.min(done + FIRST_PIECE, PIECE), 1)
    const piece = text.slice(start, done)
    best = await inTurn(() => bestIn(fold(piece), start, finder, best))
  }
  return best
}

/** The passage around a place. The text may be a part of a longer one. */
export function passageAt(text: string, { from, to }: Place, finder: Finder, part = WHOLE): string {
  const ideal = Math.min(from - LEAD, text.length - LENGTH)
  const start = Math.min(cutNear(text, ideal < REACH ? 0 : ideal, 1), from)
  const end = Math.max(cutNear(text, start + LENGTH, -1), Math.min(to, start + 3 * LENGTH))
  const passage = oneLine(text.slice(start, end)).toWellFormed()
  const before = start > 0 || part.hasBefore ? '…' : ''
  const after = end < text.length || part.hasAfter ? '…' : ''
  return before + marked(passage, finder) + after
}

/** The passage that has the most of what was sought, or else the start of the text. */
export async function snippetOf(text: string, finder: Finder, folded?: Folded): Promise<string> {
  const place = await (folded && text.length <= PIECE
    ? inTurn(() => bestIn(folded, 0, finder))
    : bestOf(text, finder))
  return passageAt(text, place, finder)
}

/** Where a text has the first of some spellings, if what was sought proves to stand there. */
export function placeOf(
  text: string,
  spellings: Clue['spellings'],
  finder: Finder,
): Place | undefined {
  const found = firstOf(text, spellings)
  if (found === undefined) return undefined
  const [from, to] = [found.at, found.at + found.spelling.length]
  // The next character may go on with the word, or be a mark that makes another of the last.
  const [span] = finder.spans(fold(text.slice(from, to + 2)), 1)
  return span && { from, to: cutNear(text, to, 1), kinds: 1 }
}
