import { countsOf } from '../../text/search/body.js'
import { titleKey } from '../../text/search/heading.js'
import { lexiconOf } from '../../text/search/lexicon.js'
import type { Word } from '../../text/search/words.js'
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

/** From 1 for the word itself, to 0 for no match. */
function likeness(sought: Sought, word: Word): number {
  if (sought.kind === 'run') return Number(word.text.includes(sought.text))
  if (word.term === sought.term) return 1
  if (sought.inAnyForm && word.stem === sought.stem) return 0.85
  return sought.isPrefix && word.text.startsWith(sought.text) ? 0.5 : 0
}

function best(sought: Sought, words: Word[]): number {
  let most = 0
  for (const word of words) most = Math.max(most, likeness(sought, word))
  return most
}

function countIn(counts: string, start: string): number {
  const at = counts.indexOf(start)
  return at === -1 ? 1 : parseInt(counts.slice(counts.indexOf(':', at) + 1))
}

/** Gives what reads, from a post's counts, how often it has the word. */
function counterOf(word: Sought): (counts: string) => number {
  const keys = word.kind === 'run' ? termsOfRun(word.text) : [word.stem]
  const starts = keys.slice(0, 4).map((key) => ` ${key}:`)
  const begun = ` ${word.text}`
  return (counts) => {
    let times = Infinity
    for (const start of starts) if (times > 1) times = Math.min(times, countIn(counts, start))
    return word.isPrefix && times === 1 ? countIn(counts, begun) : times
  }
}

/** A title that is the query comes first, and then one that is being typed. */
function titleBonus({ key, typed, words }: Query, title: string, titleWords: Word[]): number {
  const own = titleKey(titleWords)
  if (!own.startsWith(key)) return 0
  const written = asTyped(title)
  if (own === key) return written === typed ? 4000 : 3000
  if (words.length === 1 && words[0]?.kind === 'word') return 1
  return written.startsWith(typed) ? 2000 : 1000
}

/** Scores a post, by the length of its text too. Without `readsTitle`, its title has no sought word. */
export type Scorer = (post: Profile, length: number, readsTitle: boolean) => number

export function createScorer(query: Query, stemmer: string): Scorer {
  const sought = query.words.map((word) => ({ word, timesIn: counterOf(word) }))
  const tagWords = new Map<string, Word[]>()

  return (post, length, readsTitle) => {
    const lexicon = lexiconOf(stemmer)
    const written = readsTitle ? post.title : null
    const title = written ? lexicon.words(written) : []
    let tags = tagWords.get(post.tags)
    if (tags === undefined) {
      tagWords.set(post.tags, (tags = lexicon.words((JSON.parse(post.tags) as string[]).join(' '))))
    }
    const counts = post.counts ?? countsOf(post.text ?? '', lexicon)
    const damping = SATURATION * (0.5 + (0.5 * length) / USUAL_LENGTH)

    let score = written ? titleBonus(query, written, title) : 0
    let [matched, letters] = [0, 0]
    for (const { word, timesIn } of sought) {
      const times = timesIn(counts)
      const inTitle = best(word, title)
      const inBody = times / (times + damping)
      score += weightOf(word) * (IN_TITLE * inTitle + IN_TAG * best(word, tags) + IN_BODY * inBody)
      matched += inTitle * word.text.length
    }
    for (const { text } of title) letters += text.length
    return score + (SHARE_OF_TITLE * matched) / Math.max(letters, matched, 1)
  }
}
