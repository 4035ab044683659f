import { hash } from 'node:crypto'
import { foldText, JOINED_FLAG, RAISED_DIGITS, truncate } from './fold.js'

// Search terms are cut here and not by the databases, so that both engines find the same posts.
// Stored indexes hold these terms: a change to them needs a migration that indexes every post again.

// Scripts in which a word need not stand between spaces.
export const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{scx=${script}}`)
  .join('')
const LETTER = '[\\p{L}\\p{N}\\p{M}]'
// Without a bound, a run of millions overflows the stack of the regular expression.
export const LONGEST_RUN = 10_000
const SOME = `{1,${LONGEST_RUN}}`
const FLAG = `\\p{RI}{2}|${JOINED_FLAG.source}`
const TOKEN = new RegExp(
  `([${LETTER}&&[${UNSPACED}]]${SOME})|([${LETTER}--[${UNSPACED}]]${SOME})([+#]{1,2}(?![+#\\p{L}]))?|${FLAG}|\\S`,
  'gv',
)
const PLAIN_WORD = /^[a-z0-9]{1,64}$/
const JOINER = /^[!-/:-@[-`{-~]$/
export const SYMBOL = /\p{So}/u
const LONGEST_TERM = 64
/** How much of a longer word its term begins with, so that a prefix still finds it. */
export const LONGEST_PREFIX = 20

interface Sink {
  /** A word, or words with the punctuation that binds them: `mail`, `e-mail`, `c++`. */
  word(text: string): void
  /** A run of characters in a script without spaces. */
  run(text: string): void
  /** Any other character. */
  sign(text: string): void
}

function cut(chunk: string, sink: Sink): void {
  let before: string | undefined
  let joined: string | undefined
  // A run that follows a run is the rest of it, and must not lose the pair across the cut.
  let runEnd = ''
  for (const [token, run, word, suffix] of chunk.matchAll(TOKEN)) {
    if (word !== undefined) {
      sink.word(word)
      if (suffix !== undefined) sink.word(token)
      if (joined !== undefined) sink.word(joined + word)
    } else if (run !== undefined) sink.run(runEnd + run)
    else sink.sign(token)
    runEnd = run === undefined ? '' : (Array.from(run.slice(-2)).pop() ?? '')
    joined = before !== undefined && JOINER.test(token) ? before + token : undefined
    before = suffix === undefined ? word : undefined
  }
}

/**
 * Makes a term that neither engine can read as syntax: ASCII punctuation becomes its full-width
 * twin, which folded text never holds.
 */
export function toTerm(text: string): string {
  if (text.length > LONGEST_TERM) {
    return `${toTerm(truncate(text, LONGEST_PREFIX))}§${hash('sha1', text).slice(0, 20)}`
  }
  return text.replace(/[^a-z0-9\x80-\uffff]/g, (sign) =>
    String.fromCharCode(sign.charCodeAt(0) + 0xfee0),
  )
}

function addPairs(run: string, terms: Set<string>): void {
  let before = ''
  for (const character of run) {
    if (before !== '') terms.add(before + character)
    before = character
  }
}

// Chunks are cut at these, as to match one of millions can overflow the stack of a regular expression.
const SPACE_OR_CONTROL = /[\s\0- \x7f-\x9f]/

const chunksIn = (text: string): string[] => foldText(text).split(SPACE_OR_CONTROL).filter(Boolean)
const chunksOf = (text: string): Set<string> => new Set(chunksIn(text))

/** A raised digit may be a power and not a footnote's mark, so `m²` is also `m2`. */
const lowered = (text: string): string =>
  text.replace(RAISED_DIGITS, (digit) => digit.normalize('NFKC'))

/** Every term by which a text can be found, once each. */
export function termsOfText(text: string): string[] {
  const terms = new Set<string>()
  const add = (found: string): void => void terms.add(toTerm(found))
  const sink: Sink = {
    word: add,
    sign: add,
    run(run) {
      for (const character of run) terms.add(character)
      addPairs(run, terms)
    },
  }
  const joined = lowered(text)
  for (const chunk of chunksOf(joined === text ? text : `${text} ${joined}`)) {
    if (PLAIN_WORD.test(chunk)) terms.add(chunk)
    else cut(chunk, sink)
  }
  return [...terms]
}

export interface Token {
  text: string
  kind: 'word' | 'run' | 'sign'
  /** What follows a word and belongs to it, as in `c++`. */
  suffix: string
}

/** The folded words, runs and signs of a text, in order. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = []
  for (const chunk of chunksIn(text)) {
    if (PLAIN_WORD.test(chunk)) {
      tokens.push({ text: chunk, kind: 'word', suffix: '' })
      continue
    }
    for (const [token, run, word, suffix = ''] of chunk.matchAll(TOKEN)) {
      const kind = word !== undefined ? 'word' : run !== undefined ? 'run' : 'sign'
      tokens.push({ text: word ?? token, kind, suffix })
    }
  }
  return tokens
}

/** The terms that a text has if it holds this run. */
export function termsOfRun(run: string): string[] {
  const pairs = new Set<string>()
  addPairs(run, pairs)
  return pairs.size === 0 ? [run] : [...pairs]
}

export interface Search {
  /** All of these must be among a text's terms. */
  terms: string[]
  /** And these must stand in the folded text: pairs alone would find 東京都 in 東京と京都. */
  phrases: string[]
}

export function parseSearch(query: string): Search {
  if (query === '') return { terms: [], phrases: [] }
  const terms = new Set<string>()
  const phrases: string[] = []
  for (const chunk of chunksOf(lowered(query))) {
    // Punctuation around a word is not looked for, but punctuation by itself is.
    const signsOnly = !/[\p{L}\p{N}\p{So}]/u.test(chunk)
    cut(chunk, {
      word: (word) => terms.add(toTerm(word)),
      sign(sign) {
        if (signsOnly || SYMBOL.test(sign)) terms.add(toTerm(sign))
      },
      run(run) {
        for (const term of termsOfRun(run)) terms.add(term)
        if (Array.from(run).length > 2) phrases.push(run)
      },
    })
  }
  return { terms: [...terms], phrases }
}

/** A term for something that is not text, such as a tag. No search can spell it. */
export function hiddenTerm(name: string): string {
  return `§§${hash('sha1', name).slice(0, 16)}`
}
