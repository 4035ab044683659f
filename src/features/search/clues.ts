import { composed } from '../../text/fold.js'
import { sketchOfPhrase } from '../../text/search/sketch.js'
import { isStorable } from '../../text/storable.js'
import { LONGEST_WORD_IN_RUN, type Query, type Sought } from './query.js'
import type { Clue } from './wordings.js'

// What lets the database look through a text, so that less of it is sent and folded.

/** A word this short begins many others, so it is looked for with a space after it. */
const SHORT = 4
const OUTER = /^[^\p{L}\p{N}]+|[^\p{L}\p{N}\p{M}+#]+$/gu

const sketchOfWhole = (phrase: Sought[]): string =>
  sketchOfPhrase(phrase.filter(({ isPrefix }) => !isPrefix))

/** The sketch that says most of a query's phrases. A run of one word needs none: its hints are enough. */
export function telltaleOf({ phrases }: Query): string | undefined {
  return phrases
    .filter(
      (phrase) => phrase.length > 1 || phrase.some(({ text }) => text.length > LONGEST_WORD_IN_RUN),
    )
    .map(sketchOfWhole)
    .sort((one, other) => other.length - one.length)[0]
}

/** For a query of one word or phrase, which most texts spell just as it was typed. */
export function clueOf({ text, words, phrases }: Query): Clue | undefined {
  const sought = phrases[0] ?? words.slice(0, 1)
  const [first, last] = [sought[0], sought.at(-1)]
  const typed = composed(text).replace(OUTER, '').replace(/\s+/g, ' ')
  if (!first || !last || typed === '' || !isStorable(typed)) return undefined
  const lower = typed.toLowerCase()
  const other = typed === lower ? lower.replace(/^./u, (letter) => letter.toUpperCase()) : typed
  const before = first.kind === 'word' ? ' ' : ''
  const after = last.kind === 'word' && !last.isPrefix && last.text.length <= SHORT ? ' ' : ''
  return {
    spellings: [before + lower + after, before + other + after],
    sketch: sought.some(({ inAnyForm, kind }) => inAnyForm && kind === 'word')
      ? ''
      : sketchOfWhole(sought),
  }
}
