import type { Lexicon } from '../../text/search/lexicon.js'
import { fold, GAP, IN_WORD, kindAt, type Folded } from './folded.js'
import type { Query, Sought } from './query.js'

/** A match, by its places in the folded text, and the number of what was sought. */
export interface Span {
  start: number
  end: number
  of: number
}

/** It is one of `sharing` that have the effort for a text between them. */
type Find = (folded: Folded, most: number, of: number, sharing: number) => Span[]

/** Finds a query's words and phrases in texts. */
export interface Finder {
  /** How many words and phrases it looks for. */
  kinds: number
  /** The first `most` matches of each, in the order of the text. None if it has under `fewest` kinds. */
  spans(folded: Folded, most: number, fewest?: number): Span[]
  /** For each phrase, what tells whether a text has it. Each call may take the whole effort. */
  phrases: ((folded: Folded) => boolean)[]
}

// How many near misses are looked into for each match that is wanted.
const TRIES = 20
const LONGEST_WORD = 100
/**
 * How many characters of a text are looked at in one call, and what a try counts for besides. For
 * one phrase, only a text that repeats its start over and over comes near this.
 */
const EFFORT = { least: 20_000, aCharacter: 10, most: 2_000_000, aTry: 4 }
const LOOK_BACK = 64
const INDICATORS = /\p{RI}*$/u

function wordEnd(text: string, from: number): number {
  let end = from
  while (end - from < LONGEST_WORD && kindAt(text, end) === IN_WORD) end++
  return end
}

/** How much of a spelling stands at a place. */
function alikeFrom(text: string, from: number, spelling: string): number {
  const most = Math.min(spelling.length, text.length - from)
  let alike = 0
  while (alike < most && text.charCodeAt(from + alike) === spelling.charCodeAt(alike)) alike++
  return alike
}

/** How far a phrase goes from here, and whether that is its end. Anything but letters may part its words. */
function follow(text: string, start: number, phrase: Sought[]): { at: number; isWhole: boolean } {
  let at = start
  let matched = 0
  for (const word of phrase) {
    if (matched > 0) while (at < text.length && kindAt(text, at) === GAP) at++
    const isWord = word.kind === 'word'
    if (isWord && kindAt(text, at - 1) === IN_WORD) break
    const spelling = word.text + word.suffix
    const alike = alikeFrom(text, at, spelling)
    at += alike
    if (alike < spelling.length) break
    if (word.isPrefix) at = wordEnd(text, at)
    else if (isWord && !word.suffix && kindAt(text, at) === IN_WORD) break
    matched++
  }
  return { at, isWhole: matched === phrase.length }
}

/** Whether a place is between the two halves of a flag. */
const straddles = (text: string, at: number): boolean =>
  (INDICATORS.exec(text.slice(Math.max(at - LOOK_BACK, 0), at))?.[0].length ?? 0) % 4 !== 0

function findExactly(phrase: Sought[]): Find {
  // The flags that invisible characters tell apart lose those in a folded text.
  const words = phrase.map((word) =>
    word.kind === 'sign' ? { ...word, text: fold(word.text).text } : word,
  )
  const first = words[0]?.text ?? ''
  const isFlag = /^\p{RI}/u.test(first)
  const isWord = words[0]?.kind === 'word'
  const aTry = isFlag ? LOOK_BACK : EFFORT.aTry
  return ({ text }, most, of, sharing) => {
    const spans = []
    let left = EFFORT.least + Math.min(EFFORT.aCharacter * text.length, EFFORT.most) / sharing
    for (let from = 0; first !== '' && spans.length < most && left > 0;) {
      const start = text.indexOf(first, from)
      if (start === -1) break
      const { at, isWhole } = follow(text, start, words)
      const isMatch = isWhole && !(isFlag && straddles(text, start))
      if (isMatch) spans.push({ start, end: at, of })
      from = isMatch ? at : (isWord ? wordEnd(text, start) : start) + 1
      left -= aTry + at - start
    }
    return spans
  }
}

/** What all forms of a word are likely to hold: a stem's last letter is often not in the word. */
function coreOf({ text, stem, term }: Sought): string {
  if (stem === term && text.length <= 3) return text
  const root = stem === term ? text : stem
  const core = root.length > 3 ? root.slice(0, -1) : root
  return text.includes(core) ? core : text.slice(0, 1)
}

function findForms(word: Sought, lexicon: Lexicon): Find {
  const core = coreOf(word)
  const startsWord = word.text.startsWith(core)
  // The `t` of `don't` is not worth marking in `the`.
  const needsJoint = word.isAttached && word.text.length <= 2
  return ({ text, original, origin }, most, of) => {
    const spans = []
    let at = text.indexOf(core)
    for (let tries = 0; at !== -1 && spans.length < most && tries < most * TRIES;) {
      let start = at
      // Some languages inflect the start of a word too.
      const reach = startsWord && text.charCodeAt(at) < 0x600 ? 0 : 4
      while (at - start < reach && kindAt(text, start - 1) === IN_WORD) start--
      const end = wordEnd(text, at + core.length)
      if (
        kindAt(text, start - 1) !== IN_WORD &&
        !(needsJoint && (text[start - 1] ?? ' ') === ' ')
      ) {
        tries++
        const found = text.slice(start, end)
        const matches =
          (word.isPrefix ? found.startsWith(word.text) : found === word.text) ||
          lexicon.wordsOfChunk(original.slice(origin(start), origin(end)))[0]?.stem === word.stem
        if (matches) spans.push({ start, end, of })
      }
      at = text.indexOf(core, end)
    }
    return spans
  }
}

export function createFinder({ words, phrases }: Query, lexicon: Lexicon): Finder {
  const ofPhrases = phrases.map(findExactly)
  const inPhrases = new Set(phrases.flat())
  const ofWords = words
    .filter((word) => !inPhrases.has(word))
    .map((word) =>
      word.kind === 'word' && word.inAnyForm && !word.suffix && word.text.length < LONGEST_WORD
        ? findForms(word, lexicon)
        : findExactly([word]),
    )
  const all = [...ofPhrases, ...ofWords]
  return {
    kinds: all.length,
    spans(folded, most, fewest = 0) {
      if (all.length === 1) return (all[0] as Find)(folded, most, 0, 1)
      const spans: Span[] = []
      let possible = all.length
      for (const [of, find] of all.entries()) {
        const found = find(folded, most, of, all.length)
        if (found.length === 0 && --possible < fewest) return []
        spans.push(...found)
      }
      return spans.sort((one, other) => one.start - other.start)
    },
    phrases: ofPhrases.map((find) => (folded) => find(folded, 1, 0, 1).length > 0),
  }
}
