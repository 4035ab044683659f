import { detached } from '../detached.js'
import { termsOfText } from '../terms.js'
import { Chunks, RUN, SIGN } from './chunks.js'
import { BEGINS, RANKED, SHORT_PREFIX } from './marks.js'
import { loadStemmer, type Stemmer } from './stems.js'
import { anyWords, plainWords, type Word } from './words.js'

const MOST_CHUNKS = 25_000
const MOST_TERMS = 75_000
const MOST_CELLS = 750_000
/** In words. */
const MOST_SPELT_OUT = 16_000
const LONGEST_KEPT = 24
/** A title in a script without spaces is one chunk. */
const LONGEST_SPELT_OUT = 60
const SPACES = /[ \n\r\t]+/
const OTHER_SPACES = /[\n\r\t]/

/** Visible text is one line, and a plain split is much the faster. */
export const splitAtSpaces = (text: string): string[] =>
  OTHER_SPACES.test(text) ? text.split(SPACES) : text.split(' ')

/**
 * A language's words. Most of any text is words that have been met before, so they are kept, and
 * their terms are numbered: a text's terms are then gathered without hashing each again.
 */
export class Lexicon {
  chunks = new Chunks()
  readonly #stemmer: Stemmer
  readonly #known = new Map<string, number>()
  readonly #numbers = new Map<string, number>()
  /** As objects, which take ten times the memory: only what queries and titles have had. */
  readonly #speltOut = new Map<string, Word[]>()
  #wordsSpeltOut = 0
  #terms: string[] = []

  constructor(stemmer: Stemmer) {
    this.#stemmer = stemmer
  }

  /** Starts afresh if it has grown large. Numbers hold only until the next call. */
  tidy(): void {
    const isSmall = this.#known.size < MOST_CHUNKS && this.#terms.length < MOST_TERMS
    if (isSmall && this.chunks.size < MOST_CELLS) return
    this.chunks = new Chunks()
    this.#known.clear()
    this.#numbers.clear()
    this.#terms = []
  }

  readonly numberOf = (term: string): number => {
    let number = this.#numbers.get(term)
    if (number === undefined) {
      const own = detached(term)
      this.#numbers.set(own, (number = this.#terms.push(own) - 1))
    }
    return number
  }

  readonly termOf = (number: number): string => this.#terms[number] ?? ''

  /** The number of the chunk that a text without spaces is. */
  readonly chunkOf = (text: string): number => {
    if (text.length > LONGEST_KEPT) return this.#read(detached(text))
    let chunk = this.#known.get(text)
    if (chunk === undefined) {
      const own = detached(text)
      this.#known.set(own, (chunk = this.#read(own)))
    }
    return chunk
  }

  chunksOf(text: string): number[] {
    return splitAtSpaces(text).map(this.chunkOf)
  }

  words(text: string): Word[] {
    const all = []
    for (const chunk of splitAtSpaces(text))
      for (const word of this.wordsOfChunk(chunk)) all.push(word)
    return all
  }

  /** Of a text without spaces. */
  wordsOfChunk(chunk: string): readonly Word[] {
    let words = this.#speltOut.get(chunk)
    if (words === undefined) {
      const own = detached(chunk)
      words = plainWords(own, this.#stemmer) ?? anyWords(own, this.#stemmer)
      if (own.length > LONGEST_SPELT_OUT) return words
      if (this.#wordsSpeltOut >= MOST_SPELT_OUT) {
        this.#speltOut.clear()
        this.#wordsSpeltOut = 0
      }
      this.#speltOut.set(own, words)
      this.#wordsSpeltOut += Math.max(words.length, 1)
    }
    return words
  }

  #read(text: string): number {
    const { numberOf, chunks } = this
    const plain = plainWords(text, this.#stemmer)
    const terms = plain ? plain.map(({ term }) => numberOf(term)) : termsOfText(text).map(numberOf)
    const forms = []
    const words = []
    for (const { text: word, kind, term, stem, hash } of plain ?? anyWords(text, this.#stemmer)) {
      if (stem !== term) forms.push(numberOf(stem + RANKED))
      if (kind === 'word') {
        for (const beginning of beginningsOf(word)) forms.push(numberOf(beginning))
        words.push(numberOf(stem), hash)
      } else if (kind === 'run') words.push(RUN, chunks.addRun(word))
      else words.push(SIGN, hash)
      words.push(word.length)
    }
    return chunks.add(terms, forms, words)
  }
}

function beginningsOf(word: string): string[] {
  const beginnings = []
  for (let end = 0; beginnings.length < SHORT_PREFIX;) {
    end += (word.codePointAt(end) ?? 0) > 0xffff ? 2 : 1
    if (end >= word.length) break
    beginnings.push(BEGINS + word.slice(0, end))
  }
  return beginnings
}

const lexicons = new Map<string, Lexicon>()

/** By the name of a stemmer. The numbers that it gave before are void. */
export function lexiconOf(stemmer: string): Lexicon {
  let lexicon = lexicons.get(stemmer)
  if (lexicon === undefined) lexicons.set(stemmer, (lexicon = new Lexicon(loadStemmer(stemmer))))
  lexicon.tidy()
  return lexicon
}
