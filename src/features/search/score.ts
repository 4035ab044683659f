import { countedAs } from '../../text/search/body.js'
import { readOutline, tracesOf, type Outline } from '../../text/search/outline.js'
import { termsOfRun } from '../../text/terms.js'
import { asTyped, type Query, type Sought } from './query.js'
import type { Profile } from './repository.js'

// A score depends on the query and the post alone. So it is the same on both engines, and no hidden
// post can move another.

const IN_TITLE = 6
const IN_TAG = 3
const IN_BODY = 4
const SHARE_OF_TITLE = 4

// As in BM25: each repetition counts for less, and for less in a longer text.
const SATURATION = 2
const USUAL_LENGTH = 5000

/** In place of a word's rarity, which would depend on other posts. */
const weightOf = ({ kind, text }: Sought): number =>
  kind === 'word' ? Math.min(text.length, 6) / 6 : 1

/** Gives what tells how well a list of an outline has the word: from 1 for itself, to 0. */
function likenessOf(word: Sought): (list: string) => number {
  if (word.kind === 'run') return (list) => Number(list.includes(word.text))
  const { same, form, begun } = tracesOf(word)
  return (list) => {
    if (list.includes(same)) return 1
    if (word.inAnyForm && list.includes(form)) return 0.85
    return word.isPrefix && list.includes(begun) ? 0.5 : 0
  }
}

function countIn(counts: string, start: string): number {
  const at = counts.indexOf(start)
  return at === -1 ? 1 : parseInt(counts.slice(counts.indexOf(':', at) + 1))
}

function startsOf({ kind, text, stem }: Sought): string[] {
  const keys = kind === 'run' ? termsOfRun(text) : [stem]
  return keys.slice(0, 4).map((key) => ` ${countedAs(key)}:`)
}

const begunOf = ({ text }: Sought): string => ` ${text}`

/** Of a post's counts, a score needs only the first entry that starts with each of these, in this order. */
export function countsSought({ words }: Query): string[] {
  const starts = words.filter(({ isPrefix }) => isPrefix).map(begunOf)
  for (const word of words) starts.push(...startsOf(word))
  return starts
}

/** Gives what reads, from a post's counts, how often it has the word. */
function counterOf(word: Sought): (counts: string) => number {
  const starts = startsOf(word)
  const begun = begunOf(word)
  return (counts) => {
    let times = Infinity
    for (const start of starts) if (times > 1) times = Math.min(times, countIn(counts, start))
    return word.isPrefix && times === 1 ? countIn(counts, begun) : times
  }
}

/** A title that is the query comes first, and then one that is being typed. */
function titleBonus({ key, typed, words }: Query, title: string, own: Outline): number {
  if (!own.key.startsWith(key)) return 0
  if (own.key === key) return asTyped(title) === typed ? 4000 : 3000
  if (words.length === 1 && words[0]?.kind === 'word') return 1
  return asTyped(title).startsWith(typed) ? 2000 : 1000
}

/** Scores a post, by the length of its text too. */
export type Scorer = (post: Profile, length: number) => number

export function createScorer(query: Query): Scorer {
  const sought = query.words.map((word) => ({
    weight: weightOf(word),
    letters: word.text.length,
    likenessIn: likenessOf(word),
    timesIn: counterOf(word),
  }))

  return ({ title, outline, counts }, length) => {
    const own = readOutline(outline)
    const damping = SATURATION * (0.5 + (0.5 * length) / USUAL_LENGTH)
    let score = title ? titleBonus(query, title, own) : 0
    let matched = 0
    for (const { weight, letters, likenessIn, timesIn } of sought) {
      const times = timesIn(counts)
      const inTitle = likenessIn(own.title)
      const inBody = times / (times + damping)
      score += weight * (IN_TITLE * inTitle + IN_TAG * likenessIn(own.tags) + IN_BODY * inBody)
      matched += inTitle * letters
    }
    return score + (SHARE_OF_TITLE * matched) / Math.max(own.letters, matched, 1)
  }
}
