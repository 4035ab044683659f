import { composed } from '../fold.js'
import { textOfHtml } from '../html-text.js'
import { LONGEST_RUN, termsOfRun, UNSPACED } from '../terms.js'
import type { Chunks } from './chunks.js'
import { hashOf, hintsOfRun, pairHint, pairNumber, SHORT_TEXT } from './hints.js'
import { tripleHint, tripleNumber } from './hints.js'
import { lexiconOf, splitAtSpaces, type Lexicon } from './lexicon.js'
import { HINT, IN_SOURCE, RANKED, STRESSED } from './marks.js'
import { eachPair, eachShortTriple } from './neighbours.js'
import { SHORTEST_SKETCHED, sketchOf } from './sketch.js'
import { Tally } from './tally.js'

export interface Written {
  format: 'markdown' | 'html'
  text: string | null
  contents: string | null
}

export interface Body extends Written {
  /** What a reader sees of it, on one line. */
  visible: string
  stemmer: string
}

export interface BodyTerms {
  /** Between spaces. */
  terms: string
  /** ` stem:count` for each of the words that it repeats most. */
  counts: string
  /** Of the visible text, unless that is short. */
  sketch: string | null
  /** The visible text, composed. */
  visible: string
}

const MOST_COUNTED = 80
const FEWEST_STRESSED = 3
// A longer text has the one term that stands for every hint, and is read for any phrase.
const MOST_HINTS = 40_000

/** What `q` on the list of posts reads of a body: Markdown's source, or the text of HTML. */
export function sourceText({ format, text, contents }: Written): string {
  const parts = [text, contents].filter((part) => part !== null)
  return (format === 'html' ? parts.map(textOfHtml) : parts).join('\n')
}

// The work is synchronous, so one of each serves every text.
const tallies = { shown: new Tally(), written: new Tally(), other: new Tally() }

function hintsOfWords(all: Chunks, chunks: number[]): string[] {
  const isShort = chunks.length <= SHORT_TEXT
  const tally = tallies.other.cleared()
  eachPair(all, chunks, (first, second) => tally.add(pairNumber(first, second, isShort)))
  const pairs = tally.numbers.map(pairHint)
  if (isShort) return pairs
  tally.cleared()
  eachShortTriple(all, chunks, (...hashes) => tally.add(tripleNumber(...hashes)))
  return pairs.concat(tally.numbers.map(tripleHint))
}

function hintsOfRuns(runs: string[]): Iterable<string> {
  const hints = new Set<string>()
  for (const run of new Set(runs)) {
    // It was cut, and the hints across the cut are not known.
    if (run.length >= LONGEST_RUN) return [HINT]
    for (const hint of hintsOfRun(run)) hints.add(hint)
    if (hints.size > MOST_HINTS) return [HINT]
  }
  return hints
}

/** The stems, or pairs of characters, that occur most, with their counts. */
function mostRepeated(chunks: number[], lexicon: Lexicon): [string, number][] {
  const tally = tallies.other.cleared()
  lexicon.chunks.each(chunks, (stem) => {
    if (stem >= 0) tally.add(stem)
  })
  for (const run of lexicon.chunks.runsIn(chunks)) {
    for (const pair of termsOfRun(run)) tally.add(lexicon.numberOf(pair))
  }
  return tally.numbers
    .filter((number) => tally.count(number) > 1)
    .sort((one, other) => tally.count(other) - tally.count(one))
    .slice(0, MOST_COUNTED)
    .map((number) => [lexicon.termOf(number), tally.count(number)])
}

const OF_RUN = new RegExp(`^[${UNSPACED}]`, 'u')

/** A pair of characters is counted under its hash, since drivers decode ASCII several times as fast. */
export const countedAs = (key: string): string =>
  OF_RUN.test(key) ? `_${(hashOf(key) >>> 7).toString(32)}` : key

const writeCounts = (counts: [string, number][]): string =>
  counts.map(([key, times]) => ` ${countedAs(key)}:${times}`).join('')

export const countsOf = (text: string, lexicon: Lexicon): string =>
  writeCounts(mostRepeated(lexicon.chunksOf(text), lexicon))

/** Most of a source is what is shown, in the same order, and need not be looked up again. */
function chunksLike(source: string, parts: string[], chunks: number[], lexicon: Lexicon): number[] {
  let next = 0
  return splitAtSpaces(source).map((part) => {
    for (let at = next; at < next + 4 && at < parts.length; at++) {
      if (parts[at] !== part) continue
      next = at + 1
      return chunks[at] as number
    }
    return lexicon.chunkOf(part)
  })
}

/** Synchronous and of one argument, so that any thread can run it. */
export function termsOfBody(body: Body): BodyTerms {
  const lexicon = lexiconOf(body.stemmer)
  const { termOf, chunks } = lexicon
  const visible = composed(body.visible)
  const source = sourceText(body)
  const parts = splitAtSpaces(visible)
  const shown = parts.map(lexicon.chunkOf)
  const written = source === visible ? shown : chunksLike(source, parts, shown, lexicon)

  const [inShown, forms] = [tallies.shown.cleared(), tallies.other.cleared()]
  for (const chunk of shown) {
    chunks.addTerms(chunk, inShown)
    chunks.addForms(chunk, forms)
  }
  const inWritten = written === shown ? inShown : tallies.written.cleared()
  if (written !== shown) for (const chunk of written) chunks.addTerms(chunk, inWritten)
  const terms = inShown.numbers.map(
    (each) => termOf(each) + (inWritten.count(each) > 0 ? '' : RANKED),
  )
  for (const each of inWritten.numbers)
    if (inShown.count(each) === 0) terms.push(IN_SOURCE + termOf(each))
  for (const each of forms.numbers) terms.push(termOf(each))

  for (const hint of hintsOfWords(chunks, shown)) terms.push(hint)
  // Of the source's phrases, only runs are ever looked for.
  const runs = chunks.runsIn(written === shown ? shown : shown.concat(written))
  for (const hint of hintsOfRuns(runs)) terms.push(hint)

  const repeated = mostRepeated(shown, lexicon)
  for (const [key, times] of repeated) if (times >= FEWEST_STRESSED) terms.push(STRESSED + key)
  const sketch = visible.length < SHORTEST_SKETCHED ? null : sketchOf(shown, lexicon)
  return { terms: terms.join(' '), counts: writeCounts(repeated), sketch, visible }
}
