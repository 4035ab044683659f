import { RUN, SIGN } from './chunks.js'
import type { Lexicon } from './lexicon.js'
import type { Word } from './words.js'

// A sketch has one ASCII character for each word of a text, and for each character of a run. A text
// cannot hold a phrase unless its sketch holds the phrase's, which a database tells in microseconds.
// A text may have all of a phrase's hints, each in another place.

const FIRST = 0x21
const VALUES = 94

/** A shorter text is as soon read. */
export const SHORTEST_SKETCHED = 1000

const codeOf = (value: number): number => FIRST + ((value >>> 0) % VALUES)

function addRun(run: string, codes: number[]): void {
  for (let at = 0; at < run.length; at++) codes.push(codeOf(run.charCodeAt(at)))
}

const spell = (codes: number[]): string => Buffer.from(codes).toString('latin1')

export function sketchOf(chunks: number[], lexicon: Lexicon): string {
  const codes: number[] = []
  lexicon.chunks.each(chunks, (stem, hash) => {
    if (stem === RUN) addRun(lexicon.chunks.run(hash), codes)
    else if (stem !== SIGN) codes.push(codeOf(hash))
  })
  return spell(codes)
}

/** Of whole words and runs that stand in a row. */
export function sketchOfPhrase(words: Word[]): string {
  const codes: number[] = []
  for (const { kind, text, hash } of words) {
    if (kind === 'run') addRun(text, codes)
    else if (kind === 'word') codes.push(codeOf(hash))
  }
  return spell(codes)
}
