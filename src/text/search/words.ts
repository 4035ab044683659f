import { composed, foldText } from '../fold.js'
import { tokensOf, toTerm, type Token } from '../terms.js'
import { hashOf } from './hints.js'
import type { Stemmer } from './stems.js'

export interface Word extends Token {
  /** As a term, with its suffix. */
  term: string
  /** As a term. What has no stem is its own. */
  stem: string
  hash: number
}

const LONGEST_STEMMED = 40
const LETTERS = /[\p{L}\p{M}]{1,100}/gu

/** Most of a text in English: one word without accents, and perhaps a sign after it. */
const PLAIN = new RegExp(`^([A-Za-z]{1,${LONGEST_STEMMED}})([.,:;!?]?)$`)

function wordOf({ text, kind, suffix }: Token, term: string, stemmed = text): Word {
  const stem = stemmed === text || stemmed.length <= 1 ? term : toTerm(stemmed)
  return { text, kind, suffix, term, stem, hash: hashOf(text) }
}

/** The words of a chunk that needs neither folding nor cutting, whose terms are theirs alone. */
export function plainWords(chunk: string, stemmer: Stemmer): Word[] | undefined {
  const found = PLAIN.exec(chunk)
  if (found === null) return undefined
  const text = (found[1] as string).toLowerCase()
  const words = [wordOf({ text, kind: 'word', suffix: '' }, text, foldText(stemmer(text)))]
  const sign = found[2]
  if (sign) words.push(wordOf({ text: sign, kind: 'sign', suffix: '' }, toTerm(sign)))
  return words
}

/** By each folded word. Stemmers need the accents that folding drops. */
function stemsIn(chunk: string, stemmer: Stemmer): Map<string, string> {
  const stems = new Map<string, string>()
  const written = composed(chunk)
    .toLowerCase()
    .replace(/\p{DI}|\u0640/gu, '')
  for (const word of written.match(LETTERS) ?? []) {
    if (word.length > LONGEST_STEMMED) continue
    const stem = foldText(stemmer(word))
    if (stem.length > 1) stems.set(foldText(word), stem)
  }
  return stems
}

/** The words, runs and signs of any text that stands between two spaces. */
export function anyWords(chunk: string, stemmer: Stemmer): Word[] {
  let stems: Map<string, string> | undefined
  return tokensOf(chunk).map((token) => {
    const { text, kind, suffix } = token
    const hasStem = kind === 'word' && suffix === ''
    const stemmed = hasStem ? (stems ??= stemsIn(chunk, stemmer)).get(text) : undefined
    return wordOf(token, toTerm(text + suffix), stemmed)
  })
}
