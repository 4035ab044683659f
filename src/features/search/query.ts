import { LIMITS } from '../../base/limits.js'
import { foldText, truncate } from '../../text/fold.js'
import { titleKey } from '../../text/search/heading.js'
import { splitAtSpaces, type Lexicon } from '../../text/search/lexicon.js'
import type { Word } from '../../text/search/words.js'
import { SYMBOL } from '../../text/terms.js'

export interface Sought extends Word {
  /** It also matches the start of a longer word. */
  isPrefix: boolean
  /** It matches its other forms, as a word does outside quotes. */
  inAnyForm: boolean
  /** It follows punctuation inside a word, as the `t` of `don't` does. */
  isAttached: boolean
}

export interface Query {
  /** As much of it as is read. */
  text: string
  /** A post must have all of these. */
  words: Sought[]
  /** And must hold each of these in a row, which the index cannot tell for certain. */
  phrases: Sought[][]
  /** The whole of it, to compare with titles: without punctuation, and with it. */
  key: string
  typed: string
}

/** A longer run is mostly several words. */
export const LONGEST_WORD_IN_RUN = 8

const MOST_WORDS = 16
const QUOTE = /["“”„«»＂]/

export const asTyped = (text: string): string => foldText(text).replace(/\s+/g, ' ').trim()

/** As a whole word. Its members are named, since a spread that adds to them is slow. */
export function soughtOf(word: Word, inAnyForm = false, isAttached = false): Sought {
  const { text, kind, suffix, term, stem, hash } = word
  return { text, kind, suffix, term, stem, hash, isPrefix: false, inAnyForm, isAttached }
}

/** The index has no term for it, so it is sought as a phrase. */
export const isLongRun = ({ kind, text }: Word): boolean =>
  kind === 'run' && Array.from(text).length > 2

const keyOf = ({ term, isPrefix, inAnyForm }: Sought): string => `${term} ${isPrefix} ${inAnyForm}`

const distinct = <Item>(items: Item[], by: (item: Item) => string): Item[] => [
  ...new Map(items.map((item) => [by(item), item])).values(),
]

/** Any text is a query. An open quote ends where the text does. */
export function parseQuery(input: string, lexicon: Lexicon): Query {
  const text = truncate(input, LIMITS.title)
  const parts = text.split(QUOTE)
  const all: Sought[] = []
  const phrases: Sought[][] = []
  let last: Sought | undefined
  for (const [index, part] of parts.entries()) {
    const isQuoted = index % 2 === 1
    const words = splitAtSpaces(part).flatMap((chunk) =>
      lexicon
        .words(chunk)
        .filter(({ kind, text }) => kind !== 'sign' || SYMBOL.test(text))
        .map((word, at) => soughtOf(word, !isQuoted, at > 0)),
    )
    all.push(...words)
    const spoken = words.filter(({ kind }) => kind !== 'sign')
    if (isQuoted && spoken.length > 1) phrases.push(spoken)
    else phrases.push(...spoken.filter(isLongRun).map((run) => [run]))
    if (words.length > 0) last = isQuoted && index < parts.length - 1 ? undefined : words.at(-1)
  }
  if (last?.kind === 'word' && last.suffix === '') last.isPrefix = true

  const whole = lexicon.words(text)
  // Punctuation around a word is not looked for, but punctuation by itself is.
  const sought = all.length > 0 ? all : whole.map((sign) => soughtOf(sign))
  const words = distinct(sought, keyOf)
  return {
    text,
    words: words.length > MOST_WORDS ? longest(words) : words,
    phrases: distinct(phrases, (phrase) => phrase.map(keyOf).join()).slice(0, MOST_WORDS),
    key: titleKey(whole),
    typed: asTyped(text),
  }
}

/** Long words are the rare ones, and say the most. */
const longest = (words: Sought[]): Sought[] =>
  words.toSorted((one, other) => other.text.length - one.text.length).slice(0, MOST_WORDS)
