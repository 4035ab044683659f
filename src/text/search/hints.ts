import { HINT } from './marks.js'

// The index knows no positions. A hint is a hash of two neighbouring words, of three short ones, or of
// three or four neighbouring characters in a script without spaces. A post that lacks one of a phrase's
// hints cannot hold the phrase, so few posts have to be read to make sure.

// The fewer the values, the cheaper the index, and the more posts are read in vain.
const PAIR_BITS = 16
const SHORT_PAIR_BITS = 11
const TRIPLE_BITS = 16
const WIDE_BITS = 25

/** A text of up to so many words has few pairs, and is soon read, so it takes fewer values. */
export const SHORT_TEXT = 250

/** The commonest words are this short, and most long texts have every pair of them somewhere. */
export const SHORT_WORD = 4

// Thai, Lao, Burmese and Khmer words are longer, and made of fewer different characters.
const isAlphabetic = (code: number): boolean => code >= 0x0e00 && code < 0x1800

const mix = (hash: number, value: number): number => Math.imul(hash ^ value, 0x01000193)
const top = (hash: number, bits: number): number =>
  Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) >>> (32 - bits)

export function hashOf(word: string): number {
  let hash = 0x811c9dc5 | 0
  for (let at = 0; at < word.length; at++) hash = mix(hash, word.charCodeAt(at))
  return hash
}

const pairOf = (first: number, second: number): number => mix(Math.imul(first, 31), second)
const wide = (hash: number): string => HINT + top(hash, WIDE_BITS).toString(32)

const PAIRS = 2 ** PAIR_BITS + 2 ** SHORT_PAIR_BITS
const pairHints = new Array<string | undefined>(PAIRS)

/** For two words, by their hashes. */
export function pairNumber(first: number, second: number, isShort: boolean): number {
  const hash = pairOf(first, second)
  return isShort ? top(hash, SHORT_PAIR_BITS) : 2 ** SHORT_PAIR_BITS + top(hash, PAIR_BITS)
}

export const pairHint = (number: number): string =>
  (pairHints[number] ??= HINT + number.toString(32))

/** For three short words of a text that is not short, by their hashes. */
export const tripleNumber = (first: number, second: number, third: number): number =>
  top(pairOf(pairOf(first, second), third), TRIPLE_BITS)

export const tripleHint = (number: number): string => HINT + (PAIRS + number).toString(32)

/** Titles are short, so they can afford hints that are all but exact. */
export const hintInTitle = (first: number, second: number): string => wide(pairOf(first, second))

function hintsOf(run: string, all: boolean): string[] {
  const codes = Array.from(run, (character) => character.codePointAt(0) ?? 0)
  const hints = []
  for (let start = 0, covered = 0; start + 3 <= codes.length; start++) {
    const end = Math.min(start + (isAlphabetic(codes[start] ?? 0) ? 4 : 3), codes.length)
    let hash = 0x811c9dc5 | 0
    for (let at = start; at < end; at++) {
      hash = mix(hash ^ (hash >>> 13), codes[at] ?? 0)
      if (all ? at - start >= 2 : at === end - 1 && end > covered) hints.push(wide(hash))
    }
    covered = Math.max(covered, end)
  }
  return hints
}

export const hintsOfRun = (run: string): string[] => hintsOf(run, true)

/** Those of a run's hints that are not part of another, and so say the most. */
export const longestHintsOf = (run: string): string[] => hintsOf(run, false)

/** At most so many of some items, spread evenly, for a query that must stay short. */
export function spread<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items
  const step = items.length / most
  return items.filter((_, at) => Math.floor(at / step) !== Math.floor((at - 1) / step))
}
