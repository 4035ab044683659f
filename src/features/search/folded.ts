import { inTurn } from '../../base/turns.js'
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
/** So much is folded at once. One character may fold to eighteen. */
export const PIECE = 1 << 15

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

// A text of up to one piece is folded without a pause, so these serve them all.
const scratch = { source: new Uint16Array(PIECE), out: new Uint16Array(PIECE) }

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

/** Folds a text, as much at a time as it is asked to. */
class Folding {
  readonly #original: string
  readonly #source: Uint16Array
  #out: Uint16Array
  #at = 0
  #length = 0
  // From each of `places` on, the original is ahead by the matching one of `shifts`, as far as the
  // character at the matching one of `stops`, which gave any number of units.
  readonly #places = [0]
  readonly #shifts = [0]
  readonly #stops: number[] = []

  constructor(original: string) {
    this.#original = original
    this.#source = roomFor(original.length, scratch.source)
    this.#out = roomFor(original.length, scratch.out)
    Buffer.from(this.#source.buffer).write(original, 'utf16le')
  }

  upTo(most: number): void {
    const end = Math.min(most, this.#original.length)
    while (this.#at < end) {
      const shift = this.#at - this.#length
      this.#at = foldKnown(units, this.#source, this.#out, this.#at, end, shift)
      this.#length = this.#at - shift
      if (this.#at < end) this.#addOther(this.#original.codePointAt(this.#at) as number)
    }
  }

  result(): Folded {
    const text = Buffer.from(this.#out.buffer, 0, 2 * this.#length).toString('utf16le')
    const origin = (at: number): number => {
      const index = lastUpTo(this.#places, at)
      return Math.min(at + (this.#shifts[index] ?? 0), this.#stops[index] ?? Infinity)
    }
    return { original: this.#original, text, origin }
  }

  #addOther(code: number): void {
    let several = foldOther(code)
    const last = this.#length - 1
    if (last >= 0 && joins(several)) {
      const joined = (String.fromCharCode(this.#out[last] ?? 0) + several).normalize('NFC')
      this.#out[last] = joined.charCodeAt(0)
      several = joined.slice(1)
    }
    if (this.#length + several.length + this.#original.length - this.#at > this.#out.length) {
      const larger = new Uint16Array(2 * this.#out.length + several.length)
      larger.set(this.#out)
      this.#out = larger
    }
    for (let index = 0; index < several.length; index++) {
      this.#out[this.#length++] = several.charCodeAt(index)
    }
    this.#stops.push(this.#at)
    this.#at += code > 0xffff ? 2 : 1
    this.#places.push(this.#length)
    this.#shifts.push(this.#at - this.#length)
  }
}

const itself = (at: number): number => at

export function fold(original: string): Folded {
  if (original.length <= SHORT) {
    if (isFolded(original)) return { original, text: original, origin: itself }
    if (!NOT_ASCII.test(original)) return { original, text: original.toLowerCase(), origin: itself }
  }
  const folding = new Folding(original)
  folding.upTo(original.length)
  return folding.result()
}

/** Other requests are let in while a long text is folded. */
export async function foldInTurns(original: string): Promise<Folded> {
  if (original.length <= PIECE) return inTurn(() => fold(original))
  const folding = new Folding(original)
  for (let done = 0; done < original.length; done += PIECE) {
    await inTurn(() => folding.upTo(done + PIECE))
  }
  return inTurn(() => folding.result())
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
/** By code point, once it has been met. */
const kinds = new Uint8Array(0x110000)

const kindOf = (character: string): number =>
  !LETTER.test(character) ? GAP : OF_RUN.test(character) ? IN_RUN : IN_WORD

/** What stands at a place of a text. Beyond its ends there is a gap. */
export function kindAt(text: string, at: number): number {
  if (at < 0 || at >= text.length) return GAP
  const unit = text.charCodeAt(at)
  const isHalf = unit >= 0xd800 && unit < 0xe000
  const code = isHalf ? (text.codePointAt(unit < 0xdc00 ? at : at - 1) ?? unit) : unit
  return (kinds[code] ||= kindOf(String.fromCodePoint(code)))
}
