import { tagKey, truncate } from '../fold.js'
import { hintInTitle, hintsOfRun, pairHint, pairNumber } from './hints.js'
import { lexiconOf } from './lexicon.js'
import { BEGINS, filterTerms, IN_TITLE, RANKED, STRESSED, TITLE, type Traits } from './marks.js'
import { eachPair } from './neighbours.js'
import { Tally } from './tally.js'
import type { Word } from './words.js'

export interface Heading extends Traits {
  title: string | null
  tags: string[]
}

const LONGEST_KEY = 60

const tally = new Tally()

/** The same for titles that differ only in spaces and punctuation. */
export function titleKey(words: Word[]): string {
  let [spoken, signs] = ['', '']
  for (const { kind, text, term } of words) {
    if (kind === 'sign') signs += term
    else spoken += kind === 'run' ? text : term
  }
  return spoken || signs
}

/** Followed by the mark again, it is the term of a whole title. */
export const titleStart = (key: string): string => TITLE + truncate(key, LONGEST_KEY)

/** Stands for a first letter, since as a prefix that would have the engines read too many entries. */
export const initialOf = (text: string): string => BEGINS + truncate(text, 1)

/** The terms of all but a post's body, between spaces. */
export function termsOfHeading(post: Heading, stemmer: string): string {
  const lexicon = lexiconOf(stemmer)
  const all = new Set(filterTerms(post, post.tags.map(tagKey)))

  /** Adds a text's terms as a body's, with `after` them, and again with `before` them. */
  function add(text: string, before: string, after: string): number[] {
    const { termOf } = lexicon
    const chunks = lexicon.chunksOf(text)
    tally.cleared()
    for (const chunk of chunks) lexicon.chunks.addTerms(chunk, tally)
    for (const term of tally.numbers.map(termOf)) all.add(term + after).add(before + term)
    tally.cleared()
    for (const chunk of chunks) lexicon.chunks.addForms(chunk, tally)
    for (const form of tally.numbers) all.add(termOf(form))
    lexicon.chunks.each(chunks, (stem) => {
      if (stem >= 0) all.add(before + termOf(stem))
    })
    eachPair(lexicon.chunks, chunks, (first, second) =>
      all.add(pairHint(pairNumber(first, second, true))),
    )
    for (const hint of lexicon.chunks.runsIn(chunks).flatMap(hintsOfRun)) all.add(hint)
    return chunks
  }

  for (const tag of post.tags) add(tag, STRESSED, RANKED)
  if (post.title) {
    const chunks = add(post.title, IN_TITLE, '')
    eachPair(lexicon.chunks, chunks, (first, second) =>
      all.add(IN_TITLE + hintInTitle(first, second)),
    )
    for (const hint of lexicon.chunks.runsIn(chunks).flatMap(hintsOfRun)) all.add(IN_TITLE + hint)
    const words = lexicon.words(post.title)
    for (const { kind, text } of words) if (kind === 'word') all.add(IN_TITLE + initialOf(text))
    const key = titleKey(words)
    all.add(titleStart(key) + TITLE).add(TITLE + initialOf(key))
  }
  return [...all].join(' ')
}
