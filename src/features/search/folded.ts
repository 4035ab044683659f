import { foldText } from '../../text/fold.js'
import { UNSPACED } from '../../text/terms.js'

/** A text folded a character at a time, so that what is found in it can be marked in the original. */
export interface Folded {
  original: string
  text: string
  /** Where the character that gave this place of `text` begins in the original. */
  origin: (at: number) => number
}

const NOT_ASCII = /[^\0-\x7f]/
const MOST_KEPT = 5000
/** Up to this length, such as a snippet's, it takes longer to copy a text than to fold it. */
const SHORT = 300

/** What each UTF-16 unit folds to, once it has been met, and if that is one unit. Otherwise 0. */
const units = new Uint16Array(0x10000)
const irregular = new Map<number, string>()

/** A kana's voicing mark, or a Korean vowel or final, which may be one with the character before. */
const JOINING = /^(?:\u3099|\u309a|[\u1161-\u1175\u11a8-\u11c2])$/
const joins = (folded: string): boolean => JOINING.test(folded)

/** Folds a character that `units` lacks, and adds it there if it can be. */
function foldOther(code: number): string {
  let folded = irregular.get(code)
  if (folded === undefined) {
    folded = foldText(String.fromCodePoint(code))
    const isOneUnit = code < 0xd800 || (code >= 0xe000 && code <= 0xffff)
    if (isOneUnit && folded.length === 1 && !joins(folded)) units[code] = folded.charCodeAt(0)
    else if (irregular.size < MOST_KEPT) irregular.set(code, folded)
  }
  return folded
}

// Folding is synchronous, so these serve every text of an ordinary length.
const scratch = { source: new Uint16Array(1 << 15), out: new Uint16Array(1 << 15) }

const roomFor = (length: number, kept: Uint16Array): Uint16Array =>
  length <= kept.length ? kept : new Uint16Array(length)

/** Folds unit for unit, `shift` places back, and gives the place where that ends. Most time goes here. */
function foldKnown(
  table: Uint16Array,
  source: Uint16Array,
  out: Uint16Array,
  from: number,
  end: number,
  shift: number,
): number {
  for (let at = from; at < end; at++) {
    const folded = table[source[at] as number] as number
    if (folded === 0) return at
    out[at - shift] = folded
  }
  return end
}

/** As is most text in a script without capitals. */
function isFolded(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at)
    if (units[unit] !== unit) return false
  }
  return true
}

const itself = (at: number): number => at

export function fold(original: string): Folded {
  if (original.length <= SHORT) {
    if (isFolded(original)) return { original, text: original, origin: itself }
    if (!NOT_ASCII.test(original)) return { original, text: original.toLowerCase(), origin: itself }
  }
  const source = roomFor(original.length, scratch.source)
  Buffer.from(source.buffer).write(original, 'utf16le')
  let out = roomFor(original.length, scratch.out)
  // From each of `places` on, the original is ahead by the matching one of `shifts`.
  const [places, shifts] = [[0], [0]]
  let length = 0
  for (let at = 0; at < original.length; at++) {
    const shift = at - length
    at = foldKnown(units, source, out, at, original.length, shift)
    length = at - shift
    const code = original.codePointAt(at)
    if (code === undefined) break
    let several = foldOther(code)
    if (length > 0 && joins(several)) {
      const joined = (String.fromCharCode(out[length - 1] ?? 0) + several).normalize('NFC')
      out[length - 1] = joined.charCodeAt(0)
      several = joined.slice(1)
    }
    if (length + several.length + original.length - at > out.length) {
      const larger = new Uint16Array(2 * out.length + several.length)
      larger.set(out)
      out = larger
    }
    for (let index = 0; index < several.length; index++) {
      places.push(length)
      shifts.push(at - length)
      out[length++] = several.charCodeAt(index)
    }
    if (code > 0xffff) at++
    places.push(length)
    shifts.push(at + 1 - length)
  }
  const text = Buffer.from(out.buffer, 0, 2 * length).toString('utf16le')
  return { original, text, origin: (at) => at + (shifts[lastUpTo(places, at)] ?? 0) }
}

function lastUpTo(sorted: number[], value: number): number {
  let [low, high] = [0, sorted.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if ((sorted[middle] ?? 0) <= value) low = middle
    else high = middle - 1
  }
  return low
}

export const GAP = 1
export const IN_WORD = 2
export const IN_RUN = 3

const LETTER = /[\p{L}\p{N}\p{M}]/u
const OF_RUN = new RegExp(`[${UNSPACED}]`, 'u')
const kinds = new Uint8Array(0x10000)

const kindOf = (character: string): number =>
  !LETTER.test(character) ? GAP : OF_RUN.test(character) ? IN_RUN : IN_WORD

/** What stands at a place of a text. Beyond its ends there is a gap. */
export function kindAt(text: string, at: number): number {
  if (at < 0 || at >= text.length) return GAP
  const unit = text.charCodeAt(at)
  if (unit < 0xd800 || unit >= 0xe000) return (kinds[unit] ||= kindOf(text.charAt(at)))
  return kindOf(String.fromCodePoint(text.codePointAt(unit < 0xdc00 ? at : at - 1) ?? unit))
}
