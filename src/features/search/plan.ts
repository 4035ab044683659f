import { truncate } from '../../text/fold.js'
import { initialOf, titleStart } from '../../text/search/heading.js'
import { longestHintsOf, spread } from '../../text/search/hints.js'
import { BEGINS, ETC, IN_TITLE, RANKED, SHORT_PREFIX } from '../../text/search/marks.js'
import { STRESSED, TITLE, type Clause } from '../../text/search/marks.js'
import { LONGEST_PREFIX, termsOfRun } from '../../text/terms.js'
import { hintsAnywhere, hintsInTitle } from './phrase-hints.js'
import { isLongRun, LONGEST_WORD_IN_RUN, soughtOf, type Query, type Sought } from './query.js'

export interface Favoured {
  /** Only posts of the group meet these. */
  clauses: Clause[]
  /** Some of these, which are asked for only if there are too many to take all. */
  above?: Favoured
}

/** Posts that match in one way. All of a group come before any of the next. */
export interface Group {
  clauses: Clause[]
  /** Where the group is large, these pick those of its posts that are likely to be the best. */
  favoured: Favoured[]
  /** Every word is in the title. */
  byTitle: boolean
  /** A match that meets all of these is in an earlier group. */
  earlier: Clause[]
}

// Each term costs a look into every part of the index, and a common one a walk. A long run's pairs
// are common and its hints rare, and the text is read anyway, so a few of each do. Of many runs, the
// later ones are left to the hints and the reading.
const MOST_PAIRS = { anywhere: 1, stressed: 3 }
const MOST_RUNS_BY_PAIRS = 2
// A word this short is mostly an article or a preposition, which says nothing of a title.
const SLIGHT = 3

/** Such a query mostly has few matches, or none but a title, which one look tells in place of four. */
export const isNarrow = ({ words }: Query): boolean =>
  words.some(({ kind, text }) =>
    words.length > 2 ? text.length > 4 : kind === 'run' && text.length > LONGEST_WORD_IN_RUN,
  )

const isShort = ({ text }: Sought): boolean => Array.from(text).length <= SHORT_PREFIX
const isInitial = (text: string): boolean => Array.from(text).length === 1

const formsOf = ({ term, stem, inAnyForm }: Sought): string[] =>
  inAnyForm && stem !== term ? [term, stem] : [term]

const prefixOf = ({ text }: Sought): string => truncate(text, LONGEST_PREFIX) + ETC

const inTitleAs = (term: string): string => IN_TITLE + term

/** Without the terms that a prefix among them finds anyway. */
function fewest(clause: Clause): Clause {
  const start = clause.find((term) => term.endsWith(ETC))?.slice(0, -1)
  if (start === undefined) return clause
  return clause.filter((term) => term.endsWith(ETC) || !term.startsWith(start))
}

const distinct = (clauses: Clause[]): Clause[] => [
  ...new Map(clauses.map((clause) => [clause.join(' '), clause])).values(),
]

const pairsOf = ({ text }: Sought, most: number): string[] => spread(termsOfRun(text), most)

function anywhere(word: Sought): Clause[] {
  const spell = (form: string): string[] => [form, form + RANKED]
  if (word.kind === 'run') return pairsOf(word, MOST_PAIRS.anywhere).map(spell)
  const prefix = isShort(word) ? BEGINS + word.text : prefixOf(word)
  return [fewest([...formsOf(word).flatMap(spell), ...(word.isPrefix ? [prefix] : [])])]
}

/** A long run is known by its first hint, since one clause cannot ask for all of them. */
function inTitle(word: Sought): Clause {
  if (word.kind === 'run') return [inTitleAs(longestHintsOf(word.text)[0] ?? word.text)]
  if (word.isPrefix && isInitial(word.text)) return [inTitleAs(initialOf(word.text))]
  return fewest([...formsOf(word), ...(word.isPrefix ? [prefixOf(word)] : [])]).map(inTitleAs)
}

function stressed(word: Sought, pairs: number): Clause[] {
  const spell = (form: string): string[] => [IN_TITLE + form, STRESSED + form]
  if (word.kind === 'run') return pairsOf(word, pairs).map(spell)
  const isPrefix = word.isPrefix && word.text.length > SHORT_PREFIX
  return [
    fewest([...formsOf(word).flatMap(spell), ...(isPrefix ? [STRESSED + prefixOf(word)] : [])]),
  ]
}

function longRunsIn({ phrases }: Query): string[] {
  const runs = phrases.flat().filter(isLongRun)
  return [...new Set(runs.map(({ text }) => text))]
}

/**
 * The groups that a query's matches fall into, best first. A post is in the first that has it. Of a
 * narrow query, the last has all.
 */
export function groupsOf(query: Query): Group[] {
  const { words, key } = query
  const whole = words.map((word) => soughtOf(word, word.inAnyForm, word.isAttached))
  const unfinished = whole.find((_, at) => words[at]?.isPrefix)
  const hints = hintsAnywhere(query)
  const titleHints = hintsInTitle(query)

  const longRuns = longRunsIn(query)
  const pairs = longRuns.length > MOST_RUNS_BY_PAIRS ? 1 : MOST_PAIRS.stressed
  const isLeftToHints = ({ text }: Sought): boolean => longRuns.indexOf(text) >= MOST_RUNS_BY_PAIRS
  function inBody(some: Sought[], earlier: Clause[], ...more: Clause[]): Group {
    const meeting = (clauses: Clause[]): Clause[] => distinct([...more, ...hints, ...clauses])
    return {
      clauses: meeting(some.filter((word) => !isLeftToHints(word)).flatMap(anywhere)),
      favoured: [{ clauses: meeting(some.flatMap((word) => stressed(word, pairs))) }],
      byTitle: false,
      earlier,
    }
  }
  const byTitle = (some: Sought[], ...more: Clause[]): Clause[] =>
    distinct([
      ...more,
      ...some.map(inTitle),
      // Most of these titles are not read, and another run may have the same hint.
      ...some.flatMap((word) => (word.kind === 'run' ? [pairsOf(word, 1).map(inTitleAs)] : [])),
      ...titleHints,
      // In a title, `di` also finds the stem of `dying`, which that one look would not.
      ...(isNarrow(query)
        ? some.filter((word) => word.isPrefix && isShort(word)).flatMap(anywhere)
        : []),
    ])
  const first: Group = {
    clauses: byTitle(words),
    favoured: [
      {
        clauses: byTitle(words, [isInitial(key) ? TITLE + initialOf(key) : titleStart(key) + ETC]),
        above: { clauses: byTitle(whole, [titleStart(key) + TITLE]) },
      },
      ...(unfinished ? [{ clauses: byTitle(whole) }] : []),
    ],
    byTitle: true,
    earlier: [],
  }

  const isSeveral = words.length > 1
  const telling = whole.filter(({ kind, text }) => kind !== 'word' || text.length > SLIGHT)
  const titled = (isSeveral ? (telling.length > 0 ? telling : whole) : words).flatMap(inTitle)
  return [
    first,
    ...(isSeveral ? [inBody(words, first.clauses, titled)] : []),
    inBody(whole, isSeveral ? [titled] : first.clauses),
    ...(unfinished ? [inBody(words, [[...titled, ...anywhere(unfinished).flat()]])] : []),
  ]
}
