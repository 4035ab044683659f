import { RUN, SIGN, type Chunks } from './chunks.js'
import { SHORT_WORD } from './hints.js'

// What follows what in a text, whatever signs stand between, for its hints.

export function eachPair(
  all: Chunks,
  chunks: number[],
  visit: (first: number, second: number) => void,
): void {
  let [before, followsWord] = [0, false]
  all.each(chunks, (stem, hash) => {
    if (stem === SIGN) return
    if (stem !== RUN && followsWord) visit(before, hash)
    before = hash
    followsWord = stem !== RUN
  })
}

export function eachShortTriple(
  all: Chunks,
  chunks: number[],
  visit: (first: number, second: number, third: number) => void,
): void {
  let [first, second, inRow] = [0, 0, 0]
  all.each(chunks, (stem, hash, length) => {
    if (stem === SIGN) return
    inRow = stem !== RUN && length <= SHORT_WORD ? inRow + 1 : 0
    if (inRow >= 3) visit(first, second, hash)
    first = second
    second = hash
  })
}
