import { hintInTitle, longestHintsOf, pairHint } from '../../text/search/hints.js'
import { pairNumber, SHORT_WORD, spread } from '../../text/search/hints.js'
import { tripleHint, tripleNumber } from '../../text/search/hints.js'
import { HINT, IN_TITLE, type Clause } from '../../text/search/marks.js'
import type { Query, Sought } from './query.js'

// Each term costs a look into every part of the index, and the text is read anyway, so a few do.
const MOST_HINTS = { anywhere: 9, inTitle: 12 }

/** Two words in a row, and those on either side of them. */
interface Pair {
  before: Sought | undefined
  first: Sought
  second: Sought
  after: Sought | undefined
}

function hintsOf({ phrases }: Query, ofPair: (pair: Pair) => Clause, most: number): Clause[] {
  const hints = phrases.flatMap((phrase) =>
    phrase.flatMap((second, at) => {
      if (second.kind === 'run') return longestHintsOf(second.text).map((hint) => [hint])
      const first = phrase[at - 1]
      if (first?.kind !== 'word' || second.isPrefix) return []
      return [ofPair({ before: phrase[at - 2], first, second, after: phrase[at + 1] })]
    }),
  )
  return spread(hints, most)
}

const isShort = (word: Sought | undefined): word is Sought =>
  word?.kind === 'word' && !word.isPrefix && word.text.length <= SHORT_WORD

/** A triple that the pair is part of says more than the pair. */
function inLongText({ before, first, second, after }: Pair): string {
  if (isShort(first) && isShort(second)) {
    if (isShort(after)) return tripleHint(tripleNumber(first.hash, second.hash, after.hash))
    if (isShort(before)) return tripleHint(tripleNumber(before.hash, first.hash, second.hash))
  }
  return pairHint(pairNumber(first.hash, second.hash, false))
}

/** Titles and tags have their hints as short texts do. */
const inShortText = ({ first, second }: Pair): string =>
  pairHint(pairNumber(first.hash, second.hash, true))

/** A post that holds a query's phrases meets these. */
export const hintsAnywhere = (query: Query): Clause[] =>
  hintsOf(query, (pair) => [inShortText(pair), inLongText(pair)], MOST_HINTS.anywhere).map(
    (some) => [...some, HINT],
  )

/** And these, if its title holds them. */
export const hintsInTitle = (query: Query): Clause[] =>
  hintsOf(
    query,
    ({ first, second }) => [hintInTitle(first.hash, second.hash)],
    MOST_HINTS.inTitle,
  ).map((some) => some.map((hint) => IN_TITLE + hint))
